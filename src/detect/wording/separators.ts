export { JOINT } from "./words";
