// What is used of the CSS libraries. It is a file of its own in dist/, which only a page with styles loads.
import { extend } from "colord";
import hwb from "colord/plugins/hwb";
import lab from "colord/plugins/lab";
import lch from "colord/plugins/lch";
import names from "colord/plugins/names";
import oklab from "colord/plugins/oklab";
import oklch from "colord/plugins/oklch";

extend([hwb, lab, lch, names, oklab, oklch]);

export { colord } from "colord";
export { compile } from "css-select";
export { tokenize, tokenNames } from "css-tree/tokenizer";
