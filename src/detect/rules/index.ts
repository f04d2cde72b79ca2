// The list of rule files. After a change to it or to a rule's text, run `npm run generate`.
export { default as address } from "./address";
export { default as bidi } from "./bidi";
export { default as encodedText } from "./encoded-text";
export { default as escaped } from "./escaped";
export { default as fileName } from "./file-name";
export { default as hiddenText } from "./hidden-text";
export { default as invisible } from "./invisible";
export { default as lookalike } from "./lookalike";
export { default as outOfSight } from "./out-of-sight";
export { default as pasted } from "./pasted";
export { default as payloads } from "./payloads";
export { default as phrases } from "./phrases";
export { default as privateUse } from "./private-use";
export { default as styled } from "./styled";
export { default as terminal } from "./terminal";
