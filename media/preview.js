// Follows the links of the summary in the Markdown preview. A place may lie in something folded or hidden.
/* global document, window */
function uncover(mark) {
  for (let outer = mark.parentElement; outer; outer = outer.parentElement)
    if (outer.localName === "details") outer.open = true;
  while (!mark.checkVisibility({ opacityProperty: true }) && mark.parentElement !== document.body)
    mark.parentElement.before(mark);
}

// Before the preview's own handlers, which would only scroll.
window.addEventListener(
  "click",
  (event) => {
    const link = event.target.closest?.('.plainsight-summary a[href^="#plainsight-place-"]');
    const mark = link && document.querySelector(`[role="note"][id="${link.hash.slice(1).replace(/[^\w-]/g, "")}"]`);
    if (!mark) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    uncover(mark);
    mark.tabIndex = -1;
    mark.focus({ preventScroll: true });
    mark.scrollIntoView({ block: "center" });
  },
  true,
);
