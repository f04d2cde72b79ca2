// Which language a file is in. The first pass asks this of every path, so it loads no lexer.

/** Each language, with its extensions, its files' names, its interpreters, and what code fences call it. */
const ALIASES = {
  javascript: "js jsx mjs cjs tsx es6 gs node nodejs bun",
  typescript: "ts mts cts deno ts-node",
  c: "h cc cpp cxx c++ hh hpp hxx inl ino cu cuh mm objc glsl hlsl metal proto sol",
  java: "",
  csharp: "cs csx c#",
  kotlin: "kt kts scala sbt",
  dart: "groovy gradle jenkinsfile",
  swift: "",
  rust: "rs",
  zig: "",
  go: "golang",
  python: "py pyi pyw pyx pxd bzl bazel gyp gypi sconstruct pypy",
  julia: "jl",
  r: "rscript",
  lua: "luau luajit",
  haskell: "hs elm purs",
  elixir: "ex exs",
  lisp: "el clj cljs cljc clojure edn scm scheme rkt",
  sql: "psql pgsql mysql",
  css: "",
  scss: "less",
  shell: "sh bash zsh ksh dash ash bats bashrc zshrc profile bash_profile zprofile envrc pkgbuild",
  session: "console shell-session shellsession terminal",
  makefile: "mk mak make gnumakefile",
  dockerfile: "docker containerfile",
  cmake: "cmakelists.txt",
  batch: "bat cmd",
  powershell: "ps1 psm1 psd1 pwsh",
  ruby: "rb rake gemspec podspec gemfile rakefile podfile vagrantfile brewfile",
  perl: "pl pm",
  php: "phtml",
  hcl: "tf tfvars terraform",
  json: "jsonc json5 jsonl ndjson ipynb map webmanifest geojson arb har sarif code-workspace babelrc",
  yaml: "yml cff clang-format roomodes",
  toml: "cargo.lock poetry.lock uv.lock pipfile",
  ini: "cfg env dotenv editorconfig npmrc gitconfig gitmodules desktop service",
  properties: "",
  po: "pot",
  patterns: "gitignore gitattributes dockerignore npmignore prettierignore codeowners requirements.txt",
  csv: "",
  tsv: "",
  html: "htm xhtml",
  xml: "svg xsd xsl xslt xlf xliff resx plist xaml csproj props targets rss atom",
  template: "vue svelte",
  markdown: "md mdx mdc mkd cursorrules windsurfrules clinerules",
  text: "txt log diff patch rst adoc asciidoc org tex srt vtt pod readme license licence copying notice authors changelog changes news",
} as const;

export type LanguageName = keyof typeof ALIASES;

const BY_ALIAS = new Map(
  Object.entries(ALIASES).flatMap(([name, aliases]) =>
    `${name} ${aliases}`
      .trim()
      .split(" ")
      .map((alias) => [alias, name as LanguageName]),
  ),
);
/** Names that say more than what follows them, as in `Dockerfile.dev` and `.env.local`. */
const PREFIX = /^\.?(dockerfile|containerfile|makefile(?=\.\w+$)|(?<=\.)env)\./;
/** Without a dot, only these names say what a file is. A program may be called `go` or `node`. */
const BARE_NAME =
  /file$|^(?:readme|licen[cs]e|copying|notice|authors|change(?:log|s)|news|codeowners|pkgbuild|sconstruct)$/;
const SHEBANG = /^#![ \t]*(?:\S*\/)?(?:env[ \t]+(?:-\S+[ \t]+)*)?([A-Za-z-]+)/;

export function languageNamed(alias: string): LanguageName | undefined {
  return BY_ALIAS.get(alias);
}

/** @param path With `/` between its parts. */
export function languageOfPath(path: string): LanguageName | undefined {
  // Most files are known by their ending alone. Some that end in .txt have a language of their own.
  const ending = path.slice(path.lastIndexOf(".") + 1);
  const known = ending.length < path.length && ending !== "txt" ? BY_ALIAS.get(ending) : undefined;
  if (known) return known;
  const name = path.slice(path.lastIndexOf("/") + 1).toLowerCase();
  const dot = name.lastIndexOf(".");
  if (dot < 0) return BARE_NAME.test(name) ? BY_ALIAS.get(name) : undefined;
  return BY_ALIAS.get(name) ?? BY_ALIAS.get(name.slice(dot + 1)) ?? BY_ALIAS.get(PREFIX.exec(name)?.[1] ?? "");
}

export function languageOfShebang(text: string): LanguageName | undefined {
  return BY_ALIAS.get(SHEBANG.exec(text.slice(0, 200))?.[1]?.toLowerCase() ?? "");
}
