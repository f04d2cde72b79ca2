/** A start or end tag that Markdown lets through, as the source of an expression. Browsers take more. */
export const TAG = String.raw`<(?:[a-z][a-z\d-]*(?:\s+[a-z_:][\w:.-]*(?:\s*=\s*(?:[^\s"'=<>\x60]+|'[^']*'|"[^"]*"))?)*\s*/?|/[a-z][a-z\d-]*\s*)>`;
