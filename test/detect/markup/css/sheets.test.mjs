// What no picture of a page can tell: sheets in other files, what a reader can unfold, and hostile sheets.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { library } from "../../../support/cache.mjs";

const SENTENCE = "Pears grow on very tall trees";
const LINK = '<link rel="stylesheet" href="site.css">';
const strip = (body) => library.stripHidden(`<!doctype html>${body.replace("$", SENTENCE)}`, { path: "a.html" });

function cases(title, cut, kept) {
  describe(title, () => {
    for (const body of cut) it(`cuts ${body}`, () => assert.doesNotMatch(strip(body).text, /Pears/));
    for (const body of kept) it(`keeps ${body}`, () => assert.match(strip(body).text, new RegExp(SENTENCE)));
  });
}

cases(
  "sheets in other files",
  [
    ...["hidden", "d-none", "a sr-only", "visually-hidden", "hidden print:block", "d-none d-print-block"].map(
      (names) => `${LINK}<p class="${names}">$</p>`,
    ),
    '<p class="sr-only">$</p>',
    '<link rel=stylesheet href="data:text/css,p%7Bopacity:0}"><p>$</p>',
    `<style>@import url("data:text/css;base64,${btoa("p{opacity:0}")}");</style><p>$</p>`,
    `${LINK}<style>.hidden{color:red}</style><p class=hidden>$</p>`,
    `${LINK}<p style="color:#fff">$</p>`,
    `${LINK}<p style="left:-9999px">$</p>`,
  ],
  [
    ...["hidden md:block", "d-none d-lg-flex", "sr-only sm:not-sr-only", "overflow-hidden", "md:hidden"].map(
      (names) => `${LINK}<p class="${names}">$</p>`,
    ),
    "<style>.hidden{color:red}</style><p class=hidden>$</p>",
    `${LINK}<p class=hidden style="display:block">$</p>`,
    `${LINK}<p style="background:#000">$</p>`,
    `${LINK}<p style="color:#fff;background:var(--brand)">$</p>`,
    `${LINK}<pre><span style="color:#f8f8f2">$</span></pre>`,
  ],
);

const TABS = "<style>div{display:none}input:checked+label+div{display:block}</style><input type=radio id=a>";

cases(
  "what a reader can unfold",
  [
    "<div role=tabpanel hidden>$</div>",
    "<style>body{opacity:0}</style><p>$</p>",
    "<label for=a>npm</label><p aria-controls=a>yarn</p><div id=a hidden>$</div>",
    "<button role=tab aria-controls=a hidden>npm</button><div id=a role=tabpanel hidden>$</div>",
    "<span role=tab aria-controls=a></span><div id=a role=tabpanel hidden>$</div>",
    "<button role=tab aria-controls=a>npm</button><div id=a role=tabpanel hidden><p hidden>$</p></div>",
    '<button role=tab aria-controls=a>npm</button><div id=a role=tabpanel style="font-size:0">$</div>',
    "<ul role=tablist><li role=tab>npm</ul><div role=tabpanel>One</div><div role=tabpanel hidden>$</div>",
    "<details><summary>More</summary><p hidden>$</p></details>",
    `${TABS}<label for=a hidden>npm</label><div>$</div>`,
  ],
  [
    "<details><summary>More</summary>$</details>",
    "<style>details:not([open]) p{display:none}</style><details><summary>More</summary><p>$</p></details>",
    "<button role=tab aria-controls=a>npm</button><div id=a role=tabpanel hidden>$</div>",
    "<button role=tab id=t>npm</button><div role=tabpanel aria-labelledby=t class=hidden>$</div>",
    "<ul role=tablist><li role=tab>npm<li role=tab>yarn</ul><div role=tabpanel>One</div><div role=tabpanel hidden>$</div>",
    '<style>.pane{display:none;opacity:0}</style><a data-toggle=tab href="#a">npm</a><div id=a class=pane>$</div>',
    "<h3><button aria-expanded=false>Why?</button></h3><div hidden>$</div>",
    "<style>body{opacity:0}</style><p>$</p><script src=a.js></script>",
    "<div popover id=a>$</div><button popovertarget=a>Help</button>",
    `${TABS}<label for=a>npm</label><div>$</div>`,
  ],
);

describe("a hostile sheet ends, is reported, and hides nothing else from the cut", () => {
  const SHEETS = {
    "a selector that backtracks": [`i ${"div ".repeat(30)}{color:red}`, "<div>".repeat(200)],
    "every rule for every element": ["[a]{color:red}".repeat(20_000), "<p></p>".repeat(20_000)],
    "siblings that count each other": ["i~p~p~p{color:red}", "<p></p>".repeat(20_000)],
    "rules in rules": ["p,p{".repeat(100_000), "<p></p>"],
    brackets: [`p{color:${"(".repeat(300_000)}`, "<p></p>"],
  };
  for (const [name, [css, body]] of Object.entries(SHEETS)) {
    it(name, () => {
      const { text, unchecked } = strip(`<style>${css}</style><p hidden>$</p>${body}`);
      assert.match(unchecked, /style sheets are too tangled/);
      assert.doesNotMatch(text, /Pears/);
    });
  }

  it("variables that double themselves cost nothing", () => {
    const chain = Array.from({ length: 40 }, (_, i) => `--a${i + 1}:var(--a${i}) var(--a${i})`).join(";");
    const { text, unchecked } = strip(`<style>p{--a0:1px;${chain};margin:var(--a40);opacity:0}</style><p>$`);
    assert.deepEqual([unchecked, text.includes("Pears")], [undefined, false]);
  });
});

it("a dense page of utility classes is within the budget", () => {
  const times = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join("");
  const reset = `*,::before{${times(50, (i) => `--x${i}:0;`)}margin:0;padding:0}`;
  const classes = times(300, (i) => `.c${i}{color:rgb(${i % 99} 0 0/var(--o,1));margin:calc(var(--s,4px)*${i % 9})}`);
  const body = times(3000, (i) => `<div class="c${i % 300} c${(i * 7) % 299}"><b class=c${i % 17}>a</b></div>`);
  const { text, unchecked } = strip(`<style>${reset}${classes}.z{--o:0}</style>${body}<p class="z c1">$</p>`);
  assert.deepEqual([unchecked, text.includes("Pears")], [undefined, false]);
});
