import js from "@eslint/js";
import globals from "globals";
import tseslint from "typescript-eslint";

/** Imports point down the table in docs/architecture.md, never up. */
function layer(files, ...forbidden) {
  const patterns = forbidden.map((regex) => ({ regex, message: "See the layers in docs/architecture.md." }));
  return { files, rules: { "no-restricted-imports": ["error", { patterns }] } };
}
const VSCODE = "^vscode$";
const ENTRY_POINTS = "/(extension|cli|worker)$";
const CACHE_FILES = "/cache/(artifacts|lock|signing|state|migrate|prune|single-store|split-store|summary-index)$";
const RULE_INTERNALS = "/detect/(rules/|survey|run-rules|finding|fold|directives)";

export default tseslint.config(
  { ignores: ["dist", ".cache", "sample"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ["test/editor/**", "scripts/screenshots.mjs"], languageOptions: { globals: globals.browser } },
  {
    files: ["src/**/*.ts"],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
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
  layer(["src/editor/**"], "/cli/", ENTRY_POINTS, CACHE_FILES, RULE_INTERNALS),
  layer(["src/cli.ts", "src/cli/**", "src/index.ts", "src/worker.ts"], VSCODE, "/editor/", RULE_INTERNALS),
  layer(["src/scan/**"], VSCODE, "/(editor|cli)/", ENTRY_POINTS, CACHE_FILES, RULE_INTERNALS),
  layer(["src/cache/**"], VSCODE, "/(editor|cli|scan)/", ENTRY_POINTS, RULE_INTERNALS, "/detect/(detect|fix)$"),
  layer(["src/detect/**"], "^[^.]", "/(editor|cli|scan|cache)/", ENTRY_POINTS),
  { files: ["src/detect/**"], rules: { "no-restricted-globals": ["error", "process", "Buffer", "require"] } },
);
