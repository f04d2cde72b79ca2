import js from "@eslint/js";
import globals from "globals";
import tseslint from "typescript-eslint";
import noCircles from "./scripts/lib/no-circles.mjs";

/** Imports point down this list, never up. docs/architecture.md says what each layer is for. */
const LAYERS = "editor cli guard service scan workspace sources cache detect encoding unicode system".split(" ");
const CACHE_FILES = "/cache/(artifacts|lock|signing|state|migrate|prune|layouts/.*)$";
const RULE_INTERNALS = "/detect/((rules|characters|wording)(/|$)|(rule|run-rules|directives)$)";
/** What a layer must not know, although it stands below. */
const UNKNOWN = {
  editor: ["^(\\.\\./)+cli/", CACHE_FILES, RULE_INTERNALS],
  cli: [CACHE_FILES, RULE_INTERNALS],
  guard: [CACHE_FILES, RULE_INTERNALS],
  service: [CACHE_FILES, RULE_INTERNALS],
  scan: [CACHE_FILES, RULE_INTERNALS, "/workspace/ignore/(ignore-chain|glob)$"],
  workspace: ["/cache/", "worker_threads$", RULE_INTERNALS],
  sources: ["/cache/", RULE_INTERNALS, "/detect/(detect|fix|catalog)$"],
  cache: [RULE_INTERNALS, "/detect/(detect|fix)$"],
  detect: ["^node:", "/(system|encoding)(/|$)"],
  encoding: ["^node:fs", "/system/"],
  unicode: ["^[^.]", "/system/"],
};

function restrict(files, forbidden) {
  const patterns = forbidden.map((regex) => ({ regex, message: "See the layers in docs/architecture.md." }));
  return { files, rules: { "no-restricted-imports": ["error", { patterns }] } };
}

function layer(name, place) {
  const upward = LAYERS.slice(0, place).map((it) => `^(\\.\\./)+${it}(/|$)`);
  const entryPoints = "^(\\.\\./)+(extension|cli|index|worker)$";
  return restrict(
    [`src/${name}/**`],
    [...upward, entryPoints, ...(place > 0 ? ["^vscode$"] : []), ...(UNKNOWN[name] ?? [])],
  );
}

export default tseslint.config(
  { ignores: ["dist", ".cache", "sample"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ["test/editor/**", "scripts/screenshots.mjs"], languageOptions: { globals: globals.browser } },
  {
    files: ["src/**/*.ts"],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { local: { rules: { "no-circles": noCircles } } },
    rules: {
      "local/no-circles": "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true }],
      "no-restricted-syntax": [
        "error",
        {
          selector: "Literal[regex.pattern=/\\\\[pP]\\{/]",
          message: "Property escapes follow the runtime's Unicode version.",
        },
      ],
    },
  },
  ...LAYERS.map(layer),
  restrict(["src/extension.ts"], [CACHE_FILES, RULE_INTERNALS]),
  restrict(["src/{cli,index,worker}.ts"], ["^vscode$", "/editor/", CACHE_FILES, RULE_INTERNALS]),
  { files: ["src/{detect,unicode}/**"], rules: { "no-restricted-globals": ["error", "process", "Buffer", "require"] } },
);
