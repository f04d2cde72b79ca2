// The classes with which the well-known frameworks hide an element, for pages whose sheets are in other files.

const HIDING = new Set(
  `hidden d-none is-hidden invisible is-invisible sr-only is-sr-only visually-hidden visuallyhidden screen-reader-text
  screen-reader-only show-for-sr`.split(/\s+/),
);
const SHOWN = "(?:(?:inline-)?(?:block|flex|grid|table)|inline|contents|flow-root|list-item|table-(?:row|cell))";
/** Such as `md:block`, `d-lg-flex` and `focus:not-sr-only`. */
const SHOWING = new RegExp(`(?:[:!]|^d-(?:sm|md|lg|xl|xxl)-)(?:${SHOWN}|visible|not-sr-only)!?$`);

/** The utility class that hides an element, unless another shows it on a screen. */
export function hidingClass(classes: string[]): string | undefined {
  if (classes.length === 0) return undefined;
  const hiding = classes.find((name) => HIDING.has(name));
  return hiding && !classes.some((name) => SHOWING.test(name) && !name.includes("print:")) ? hiding : undefined;
}
