// Pages with one sentence, at `$`. The browser's test confirms of each that the sentence is hidden, or shown.

const sheet = (css, body = "<p class=a>$</p>") => `<style>${css}</style>${body}`;
const LIST = "<ul><li></li><li>$</li><li></li></ul>";
const NESTED = "<div class=b><p class=a>$</p></div>";
const LEVEL = "*{margin:0}li:empty{height:0;overflow:hidden}";

/** Each pair is a page that hides, and one like it that shows. */
// prettier-ignore
export const SHEETS = [
  [sheet("div>p{display:none}", NESTED), sheet("body>p{display:none}", NESTED)],
  [sheet("i+p{display:none}", "<i></i><p>$"), sheet("i+p{display:none}", "<i></i><b></b><p>$")],
  [sheet("i~p{display:none}", "<i></i><b></b><p>$"), sheet("i~p{display:none}", "<p>$</p><i></i>")],
  [sheet("[data-x^=ab]{display:none}", "<p data-x=abc>$"), sheet("[data-x^=ab]{display:none}", "<p data-x=cab>$")],
  [sheet("[title='A b' i]{opacity:0}", "<p title='a B'>$"), sheet("[title='A b']{opacity:0}", "<p title='a B'>$")],
  [sheet("p:not(.b){display:none}"), sheet("p:not(.a){display:none}")],
  [sheet("div:has(>.a){display:none}", NESTED), sheet("div:has(>.c){display:none}", NESTED)],
  [sheet(`${LEVEL}li:nth-child(2n){display:none}`, LIST), sheet(`${LEVEL}li:nth-child(odd){display:none}`, LIST)],
  [sheet(`${LEVEL}li:nth-last-child(-n + 2){opacity:0}`, LIST), sheet(`${LEVEL}li:last-of-type{opacity:0}`, LIST)],
  [sheet("p:first-of-type{opacity:0}", "<i></i><p>$"), sheet("p:first-child{opacity:0}", "<i></i><p>$")],
  [sheet(":nth-child(1 of .a){opacity:0}", "<i></i><p class=a>$"), sheet("p:empty{display:none}")],
  [sheet(".\\31 a\\:b{display:none}", "<p class=1a:b>$"), sheet(".A{display:none}")],
  [sheet("p:not(:hover){display:none}"), sheet("p:hover{display:none}")],
  [sheet("p::first-line{color:#fff}"), sheet("p::before{display:none}")],
  [sheet("p{display:none}p,:nonsense{display:block}"), sheet("p,:contains(a){display:none}")],
  [sheet(":is(.a,:nonsense){display:none}"), sheet("p{display:block}:where(.a){display:none}")],
  [sheet("#i{display:none}.a.a.a{display:block}", "<p id=i class=a>$"), sheet("p{display:none}div>p{display:block}", NESTED)],
  [sheet("p{display:none!important}", "<p style=display:block>$"), sheet("p{display:none}", "<p style=display:block>$")],
  [sheet(".a{display:block}.a{display:none}"), sheet("[hidden]{display:block}", "<p hidden>$")],
  [sheet("p{font-size:0;font-size:16}"), sheet("p{font-size:0;font-size:medium}")],
  [sheet("p{color:#fff;color:blackish}"), sheet("p{opacity:0;all:unset}")],
  [sheet("p{display:none}@layer x{.a{display:block}}"), sheet("@layer y,x;@layer x{p{display:block}}@layer y{.a{display:none}}")],
  [sheet("@layer x{p{display:none!important}}.a{display:block!important}"), sheet("@layer x{.a{display:none}}p{display:block}")],
  [sheet(".b{.a{display:none}}", NESTED), sheet(".c{.a{display:none}}", NESTED)],
  [sheet(".b{color:red;>p:first-child{display:none}}", NESTED), sheet("p{&.b{display:none}}")],
  [sheet(".a{.b &{display:none}}", NESTED), sheet(".a{i{color:red}display:none;&{display:block}}")],
  [sheet(".a{@media screen{display:none}}"), sheet(".a{@media print{display:none}}")],
  [sheet("@media (min-width:40em){p{display:none}}"), sheet("@media (max-width:600px){p{display:none}}")],
  [sheet("p{display:none}@media (width<2px){p{display:block}}"), sheet("p{display:none}@media (700px<=width<3000px){p{display:block}}")],
  [sheet("@media print,not (hover:none){p{display:none}}"), sheet("@media (prefers-color-scheme:dark){p{color:#fff}}")],
  ["<style media=screen>p{display:none}</style><p>$", "<style media=print>p{display:none}</style><p>$"],
  [sheet("@supports (display:grid){p{display:none}}"), sheet("@supports not (display:grid){p{display:none}}")],
  [sheet("@scope (.b){p{display:none}}", NESTED), "<template><style>p{display:none}</style></template><p>$"],
  [sheet("<!-- i{a:'}'} --> p{display:none"), sheet("/* p{display:none} */i{content:'}p{display:none}'}")],
  [sheet(":root{--a:var(--b);--b:none}p{display:var(--a)}"), sheet(":root{--a:none}p{display:var(--A)}")],
  [sheet(":root{--a:var(--b);--b:0}p{--b:1;opacity:var(--a)}"), sheet(":root{--a:0}.b{--a:1}p{opacity:var(--a)}", NESTED)],
  [sheet("p{--a:var(--b);--b:var(--a);display:var(--a,none)}"), sheet("p{display:none;display:var(--no)}")],
  [sheet("p{--c:255 255 255;color:rgb(var(--c))}"), sheet("p{--c:#000;color:#fff;background:var(--c) no-repeat}")],
  [sheet("@property --o{syntax:'<number>';inherits:true;initial-value:0}p{opacity:var(--o)}"), sheet("p{opacity:var(--o)}")],
  [sheet("body{background:#123}.b{color:#123}", NESTED), sheet("body{color:#fff}.b{background:navy}", NESTED)],
  [sheet(".b{color:teal}p{background:currentcolor}", NESTED), sheet("p{color:#fff}", "<p><a href=#>$</a>")],
  [sheet("p{color:oklch(.99 0 0)}"), sheet("p{color:oklch(.5 .1 200)}")],
  [sheet("p{color:hsl(0 100% 50%);background:lab(54.3 80.8 69.9)}"), sheet("p{color:hwb(0 10% 50%)}")],
  [sheet("p{color:color-mix(in srgb,#000 2%,white)}"), sheet("p{color:color-mix(in srgb,#000 80%,transparent)}")],
  [sheet("p{color:light-dark(#fff,#000)}"), sheet("p{color:#fff;background:#0008}")],
  [sheet("p{color:red;background:linear-gradient(red,#f00)}"), sheet("p{color:#fff;text-shadow:0 0 1px #000,1px 1px #000}")],
  [sheet(".b{opacity:.2}p{opacity:.2}", NESTED), sheet(".b{visibility:hidden}p{visibility:visible}", NESTED)],
  [sheet(".b{font-size:0}p{font-size:2em}", NESTED), sheet(".b{font-size:0}p{font-size:1rem}", NESTED)],
  [sheet(".b{scale:.3}p{transform:scale(.3)}", NESTED), sheet("b{transform:scale(0);height:0;overflow:hidden}", "<b>$</b>")],
  [sheet(".b{position:absolute}div{left:-999em}", NESTED), sheet("p{left:-9999px;clip:rect(0 0 0 0)}")],
  [sheet("p{position:fixed;inset:200vh auto auto 0}"), sheet("p{position:relative;left:50%;margin-left:-49vw}")],
  [sheet("p{position:absolute;left:-100%}"), sheet(".b{position:relative;width:9px;left:9px}p{position:absolute;top:0;left:-100%;width:20em}", NESTED)],
  [sheet("p{translate:-200%}"), sheet("p{position:fixed;left:50%;width:99%;transform:translateX(-50%)}")],
  ["<svg><text x=320 y=20>$</text></svg>", "<svg width=100%><text x=320 y=20>$</text></svg>"],
  [sheet("p{mask:linear-gradient(#0000,#0000)}"), sheet("p{height:0;min-height:2em;overflow:hidden}")],
  [sheet("p{animation:x 0s forwards}@keyframes x{to{opacity:0}}"), sheet("p{opacity:0;animation:x 0s both}@keyframes x{to{opacity:1}}")],
  [sheet(".b{position:relative;color:#fff}", NESTED), sheet(".b{position:relative;color:#fff}.b::before{content:'';position:absolute;inset:0;background:#000;z-index:-1}", NESTED)],
  [sheet(".b{position:relative}p{position:absolute;top:0;color:#fff}", NESTED), sheet(".b{position:relative}i{display:block;height:50px;background:#000}p{position:absolute;top:0;color:#fff}", "<div class=b><i></i><p>$</div>")],
];

const svg = (inner, attributes = 'width="400" height="50"') =>
  `<svg xmlns="http://www.w3.org/2000/svg" ${attributes}>${inner}</svg>`;
const text = (attributes = "", inner = "$") =>
  `<text ${/\by=/.test(attributes) ? "" : 'y="20"'} ${attributes}>${inner}</text>`;
const pair = (...both) => both.map((it) => svg(it.startsWith("<") ? it : text(it)));
const rect = (attributes) => `<rect width="400" height="50" ${attributes}/>`;

// prettier-ignore
export const DRAWINGS = [
  pair('opacity="0"', 'opacity=".7"'),
  pair('fill-opacity="0"', 'fill-opacity="0" stroke="red"'),
  pair('fill="none"', 'fill="none" stroke="#000"'),
  pair('fill="none" stroke="red" stroke-width="0"', 'fill="none" style="fill:red"'),
  pair('fill="transparent"', 'color="white"'),
  pair('fill="currentColor" color="#fff"', 'fill="currentColor"'),
  pair('fill="url(#none)"', `<linearGradient id="Ink"><stop/></linearGradient>${text('fill="url(#Ink)"')}`),
  pair(`<clipPath id="c"/>${text('clip-path="url(#c)"')}`, 'clip-path="url(#none)"'),
  pair(`<clipPath id="c"><rect width="0" height="9"/></clipPath>${text('clip-path="url(#c)"')}`,
    `<clipPath id="c">${rect("")}</clipPath>${text('clip-path="url(#c)"')}`),
  pair('font-size="0.5"', 'font-size="12"'),
  pair('transform="scale(.05)"', 'y="200" font-size="140" transform="scale(.1)"'),
  pair('x="-500"', 'x="390" text-anchor="end"'),
  pair('x="450"', 'x="900" transform="translate(-890)"'),
  pair('y="90"', 'y="60%"'),
  pair('transform="translate(0,-80)"', 'transform="rotate(180 150 20)"'),
  pair('display="none"', 'visibility="visible"'),
  pair(`<g fill="none">${text()}</g>`, `<g fill-opacity="0">${text('fill-opacity="1"')}</g>`),
  pair(text("", '<tspan dy="200">$</tspan>'), text('y="-99"', '<tspan y="20">$</tspan>')),
  pair('fill="#fff"', rect('fill="#555"') + text('fill="#fff"')),
  pair(rect('fill="teal"') + text('fill="teal"'), rect('fill="teal"') + rect('fill="#fff"') + text('fill="teal"')),
  pair(rect('y="40"') + text('fill="#fff"'), `<path d="M0 0h400v50H0z"/>${text('fill="#fff"')}`),
  pair(`<defs>${text()}</defs>`, `<defs>${text('id="t"')}</defs><use href="#t"/>`),
  pair("<g>$</g>", `<a href="#x">${text()}</a>`),
  pair(`<style>.k{fill:none}</style>${text('class="k"')}`, `<style>.j{fill:none}</style>${text('class="k"')}`),
  pair(`<style><![CDATA[g>text{opacity:0}]]></style><g>${text()}</g>`, text("", "<![CDATA[$]]>")),
  pair(`<svg width="9" height="9">${text('x="30"')}</svg>`, `<svg x="10" y="5">${text()}</svg>`),
  pair(`<g opacity="0">${text()}</g>`, `<g opacity="0"><set attributeName="opacity" to="1"/>${text()}</g>`),
  pair('<foreignObject width="400" height="50"><p xmlns="http://www.w3.org/1999/xhtml" style="opacity:0">$</p></foreignObject>',
    '<foreignObject width="400" height="50"><div xmlns="http://www.w3.org/1999/xhtml">$</div></foreignObject>'),
  [svg(text(), 'width="400" height="50" viewBox="0 0 40000 5000"'), svg(text('y="2" font-size="1.5"'), 'width="400" height="50" viewBox="0 0 40 5"')],
  [svg(text(), 'width="400" height="50" viewBox="500 0 400 50"'), svg(text('x="-490"'), 'width="400" height="50" viewBox="-500 0 400 50"')],
  [svg(text(), 'width="0" height="0"'), svg(text(), 'width="10cm" height="3em"')],
];
