export { Sheets } from "./old/sheets";
