// Small working programs, with the corners of each language in them.
const { raw } = String;
const lines = (...all) => `${all.join("\n")}\n`;

export const YAML = [
  lines("# top", "name: build", "on: [push, pull]", "port: 80 # web", "debug: true"),
  lines("note: first line", "  Attention second", "  - third", "next:", "  Bonjour, dit-il.", "  more"),
  lines("list:", "  - one", "  - a: 1", "    b: 2", "  - - x", "flat:", "- y", "- z"),
  lines("a: |", "  x: 1", "  # no", "", "b: >+2", "   t", "", "# c", "c: |- # h", "  d", "e: 1"),
  lines('a: "x # y', '  b: z"', "'k': 'it''s", "  # q'", 'c: "d" # e'),
  lines("a: {b: 1,", "  c: 2, # n", "  d}", "e: [", "  f", "  g,", "  h: i ]"),
  lines("%YAML 1.1", "---", "a: &x !!str v", "b: *x", "? k", ": w", "...", "---", "top", "level"),
  lines("a: b", "  'c", "d: e # f'", "g: h", "  [i", "j: k # l]", "m: a#b"),
  lines("- &a k: |", "    # t", "  u: v", "- |", "  # w", "- x", "  y", "- !!map", "  z: 1"),
  lines("? |", "  # a", ": |", "  # b", "'c': |", "  # d", "!!str e: >", " # f", "g:", "  |", "  # h"),
  "a: 1\r\n# b\r\nc:\r\n  d: |\r\n    # e\r\n  f: g\r\n    h\r\n",
];

export const JAVASCRIPT = [
  lines("let total = 1, rest; // sum", "const add = (a, b) => a + b - -1.5;", "export default add(total, rest);"),
  lines("function f(x) {", "  return x /* a", "  */ / 2 / y.z;", "}", 'f(/a\\/[/]/g, "s // t", `u', "${f(1)} v`);"),
  lines("const key = 1, o = { key, b: key };", "for (const k of o) if (k in o) g(typeof k);", "a\n++b"),
  lines("class A { m() {} static n = 1 }", 'g(<p id="a">', "  text {/* c */}", "</p>, A, 'x\\", "y');"),
  lines("#!/usr/bin/env node", "let { a, b: c } = g(), d = 2;", "g(a, c, async () => d ?? a?.b);"),
];

export const TYPESCRIPT = [
  lines("enum E { A } // e", "type T<U> = keyof U;", "const v = <E>g() as T<E>;", "export const w = v!.x / 2;"),
  lines("class C { constructor(private p: number) {} }", "namespace N { export let q = 1 }", "g(C, N);"),
];

export const PYTHON = [
  lines("#!/usr/bin/python", "import os # c", "def f(a, b=1):", "    if a:", "        return a - b", "f(a=2)"),
  lines('s = """x', "# y", '"""', "t = r'\\'' + \\", "    b'z' # '", 'u = f"{s!r:>{t}} {t = }"'),
  lines("class A:", "    'doc'", "    x = [1,", "  # c", "      2.5]", "print(A.x, lambda: 0)"),
];

export const SHELL = [
  lines("# top", "a=1; echo $a 'b # c' \"d $a\" e#f # g", "echo -n x \\", "  y", "printf '%s\\n' -v"),
  lines("f() { echo in; }", "if true; then f; fi", "case a in", "a|b) echo y;;", "*) echo n;;", "esac"),
  lines("read v <<E", "# t", "E", "l=(", "x y", ")", 'echo "$v" ${l[@]} $(echo s) |', "  { read w; echo $w; }"),
  lines("for i in p q", "do echo $i", "done", "[[ a == a &&", "b ]] && echo `echo t", "`", "echo $((1 +", "i))"),
];

export const JSON_SAMPLES = [lines("// top", '{ "a": [1, -2.5, true], /* b', '  c */ "d // e": null', "}")];

export const TOML = [
  lines("# top", "[a.b]", 'k = "v # w" # x', "n = [-1,", "  2.5]", "d = 2020-01-02 03:04:05"),
  lines('s = """', "# t", '"""', "'q' = { r = true }", "l = '''a", "# b'''"),
];

export const XML = [
  lines(
    '<?xml version="1.0"?>',
    "<!-- top -->",
    '<a b="c">',
    "  <d>text",
    "  more</d>",
    "  <![CDATA[<!-- e -->]]>",
    "</a>",
  ),
];

export const C = [
  lines(
    "#define S(x) #x // a \\",
    "b",
    "#define T 1 + \\",
    " 2",
    "char *s = S(p 1-5), c = '\"'; /* d",
    "e */ int n = T;",
  ),
  lines('char *t = "// f\\', 'g", *u = R"(', '// h)"; // i', "#if 0", "it's", "#endif", "int m; /\\", "* j */"),
];

export const PERL = [
  lines("my $x = 1; # a", "print $#y, 'b # c', q{", "# d}, <<E;", "# e", "E", raw`$x =~ s/ # f/g/x; # h`),
  lines("=pod", "", "text", "", "=cut", "print qw(a", "b), $x / 2; # / c"),
];

export const CSS = [lines("/* top", "more */ a { content: '/* b */';", "  background: url(c/*d*/) } /* e */")];

export const HTML = [
  lines(
    "<!doctype html>",
    "<!-- top",
    "more -->",
    "<div>",
    '<p title="a',
    'b">text</p>',
    "<pre>",
    "<b>c</b>",
    "</pre>",
    "</div>",
  ),
  lines("<textarea>", "<!-- a -->", "</textarea>", "<script>", "f(`", "g`);", "</script>", "<p><!-- b -->c</p>"),
];

export const MARKDOWN = [
  lines(
    "# Head #",
    "",
    "text  ",
    "more\\",
    "end",
    "",
    "Title",
    "===",
    "",
    "a | b",
    "--|--",
    "c | d",
    "",
    "| e |",
    "|---|",
  ),
  lines(
    "[r]: /u",
    "  'title'",
    "",
    "[r] [a](",
    "/b) `c",
    "d`",
    "",
    "    code",
    "",
    "```js",
    "f()",
    "```",
    "",
    "- item",
  ),
  lines("<!-- a", "b -->", "", "<pre>", "c", "</pre>", "", '<a href="d"', 'id="e">f</a>', "", "> quote", "", "***"),
];
