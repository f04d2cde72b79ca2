// Builds dist/. Run it with `npm run build`.
import { createHash } from "node:crypto";
import { chmodSync, existsSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { writeDist } from "./scripts/lib/dist.mjs";
import { installDependencies } from "./scripts/lib/install.mjs";
import { ROOT, run } from "./scripts/lib/run.mjs";

/** Everything between a file's bytes and its findings. For an archive, that includes which members are agent files. */
const VERDICT_SOURCES = [
  "src/detect",
  "src/encoding",
  "src/unicode",
  "src/scan",
  "src/sources",
  "src/workspace/agent-files",
];

/** The parsers whose reading of a text decides a verdict too. */
const VERDICT_PACKAGES =
  /(?:^|\/)(?:markdown-it[\w-]*|parse5|entities|css-[\w-]+|nth-check|colord|saxes|yauzl|fflate|tar-stream)$/;

/** Hashes the sources that decide a verdict, so that any change to a rule or table retires old cache entries. */
export function rulesFingerprint(root = ROOT) {
  const files = VERDICT_SOURCES.flatMap((folder) =>
    readdirSync(path.join(root, folder), { recursive: true }).map((file) => `${folder}/${file.replaceAll("\\", "/")}`),
  );
  const hash = createHash("sha256");
  for (const file of files.filter((name) => /\.(?:ts|wat)$/.test(name)).sort()) {
    hash.update(`${file}\0${readFileSync(path.join(root, file), "utf8").replaceAll("\r\n", "\n")}\0`);
  }
  const { packages } = JSON.parse(readFileSync(path.join(ROOT, "package-lock.json"), "utf8"));
  for (const [name, { version }] of Object.entries(packages))
    if (VERDICT_PACKAGES.test(name)) hash.update(name + version);
  return hash.digest("hex").slice(0, 12);
}

const assembled = new Map();

/** A module imports WebAssembly text as its bytes. */
async function assemble(file) {
  const wabt = await (await import("wabt")).default();
  const module = wabt.parseWat(file, readFileSync(file, "utf8"));
  module.validate();
  return module.toBinary({}).buffer;
}

const webAssembly = {
  name: "wat",
  setup(build) {
    build.onLoad({ filter: /\.wat$/ }, async ({ path: file }) => {
      if (!assembled.has(file)) assembled.set(file, assemble(file));
      return { contents: await assembled.get(file), loader: "binary" };
    });
  },
};

function constants() {
  const { version } = JSON.parse(readFileSync(path.join(ROOT, "package.json"), "utf8"));
  return { BUILD_RULES_FINGERPRINT: JSON.stringify(rulesFingerprint()), BUILD_VERSION: JSON.stringify(version) };
}

/** Bundles tests, benchmarks and scripts that import from src/, each into one file. */
export async function bundle(options) {
  const esbuild = await import("esbuild");
  return esbuild.build({
    absWorkingDir: ROOT,
    bundle: true,
    platform: "node",
    format: "cjs",
    target: "node20",
    mainFields: ["module", "main"],
    external: ["vscode"],
    logLevel: "warning",
    define: constants(),
    ...options,
    plugins: [webAssembly, ...(options.plugins ?? [])],
  });
}

/** The licences of the packages that ended up in the bundles, which must travel with them. */
function notices(inputs) {
  const folders = new Set(inputs.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
  const sections = [...folders].sort().map((folder) => {
    const read = (name) => readFileSync(path.resolve(ROOT, folder, name), "utf8").trim();
    const licence = readdirSync(path.resolve(ROOT, folder)).find((name) => /^licen[cs]e/i.test(name));
    const { name, license, author } = JSON.parse(read("package.json"));
    const text = licence ? read(licence) : `By ${author?.name ?? author}, under the ${license} licence.`;
    return `${name}\n\n${text}\n`;
  });
  const unicode = `Unicode data\n\n${readFileSync(path.join(ROOT, "src/unicode/LICENSE.txt"), "utf8")}`;
  return [unicode, ...sections].join(`\n${"-".repeat(80)}\n\n`);
}

/** @param options.types Also write the library's declarations, which takes most of a build's time. */
export async function build({ types = true } = {}) {
  rmSync(path.join(ROOT, "dist"), { recursive: true, force: true });
  const inputs = await writeDist({ define: constants(), assemble });
  chmodSync(path.join(ROOT, "dist/cli.js"), 0o755);
  writeFileSync(path.join(ROOT, "dist/NOTICES.txt"), notices(inputs));
  if (types) run(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.types.json"]);
}

if (realpathSync(process.argv[1]) === fileURLToPath(import.meta.url)) {
  // As npm's "prepare" step this runs right after an install, which must not start another.
  if (!process.argv.includes("--prepare") || !existsSync(path.join(ROOT, "node_modules/esbuild")))
    installDependencies();
  await build({ types: !process.argv.includes("--no-types") });
}
