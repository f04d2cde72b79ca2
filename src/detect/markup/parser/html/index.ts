export { buildSvgTree } from "../svg/tree";
export { readHtml } from "./read";
export { buildTree } from "./tree";
