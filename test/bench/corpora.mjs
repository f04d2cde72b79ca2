// Real text, installed on demand into the git-ignored cache and never committed.
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { gunzipSync } from "node:zlib";
import { installPackages, once } from "../../scripts/lib/install.mjs";
import { CACHE, run } from "../../scripts/lib/run.mjs";
import { seeded } from "../support/text.mjs";

const PACKAGES = [
  "@mui/icons-material@6.5.0",
  "date-fns@4.1.0",
  "emojibase-data@16",
  "typescript@5.9.3",
  "anti-trojan-source@1.13.0",
];
const DEBIAN = [
  "unicode-data",
  "manpages-de",
  "manpages-el",
  "manpages-ja",
  "manpages-ru",
  "manpages-uk",
  "manpages-zh",
];
/** Outside the repository, whose ignore files would apply to ripgrep. */
const TREES = path.join(os.tmpdir(), "plainsight-bench");

export const packagePath = (name) => path.join(installPackages("bench", ["--legacy-peer-deps", ...PACKAGES]), name);

export function filesIn(folder) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => path.join(entry.parentPath, entry.name))
    .filter((file) => !/[\\/]\.(?:git|promptshield)[\\/]/.test(file));
}

/** A folder that `fill` makes once. */
export function tree(name, fill) {
  const root = path.join(TREES, name, "tree");
  once(path.dirname(root), name, () => {
    rmSync(root, { recursive: true, force: true });
    mkdirSync(root, { recursive: true });
    fill(root);
  });
  return root;
}

export const copyOf = (name) =>
  tree(path.basename(name), (root) => cpSync(packagePath(name), root, { recursive: true }));

/** Debian packages, unpacked and not installed: slim systems drop manual pages on installing. */
export function debianFiles(name = "debian", packages = DEBIAN) {
  const folder = path.join(CACHE, name);
  once(folder, packages.join(" "), () => {
    mkdirSync(folder, { recursive: true });
    if (process.getuid() === 0) run("apt-get", ["update", "-qq"]);
    run("apt-get", ["download", "-qq", ...packages], { cwd: folder, stdio: "pipe" });
    for (const deb of readdirSync(folder).filter((file) => file.endsWith(".deb")))
      run("dpkg-deb", ["-x", deb, "."], { cwd: folder });
  });
  return path.join(folder, "usr/share");
}

export function manualPages() {
  return tree("manual-pages", (root) => {
    const pages = path.join(debianFiles(), "man");
    for (const file of filesIn(pages)) {
      writeFileSync(
        path.join(root, path.relative(pages, file).replaceAll(path.sep, "-").replace(/\.gz$/, "")),
        gunzipSync(readFileSync(file)),
      );
    }
  });
}

export function translatedMessages() {
  const lib = packagePath("typescript/lib");
  return readdirSync(lib)
    .map((locale) => path.join(lib, locale, "diagnosticMessages.generated.json"))
    .filter((file) => existsSync(file) && statSync(file).isFile());
}

/** 30,000 pages of about 2 KB, made of TypeScript's messages in 13 languages, in a git repository with an ignore file. */
export function multilingualMarkdown() {
  return tree("markdown-tracked", (root) => {
    const random = seeded(1);
    const languages = translatedMessages().map((file) => Object.values(JSON.parse(readFileSync(file, "utf8"))));
    for (let page = 0; page < 30_000; page++) {
      const messages = languages[page % languages.length];
      const sentence = () => messages[Math.floor(random() * messages.length)];
      const paragraph = () => `${sentence()} ${sentence()} ${sentence()}`;
      const section = () =>
        `## ${sentence()}\n\n${paragraph()}\n\n- [${sentence()}](../page-${page + 1}.md)\n- \`npm test\` ${sentence()}\n`;
      const folder = path.join(root, `docs/${page % languages.length}/part-${Math.floor(page / 1000)}`);
      mkdirSync(folder, { recursive: true });
      const comment = page % 4 === 0 ? "<!-- This page is generated. Edit its source instead. -->\n" : "";
      writeFileSync(
        path.join(folder, `page-${page}.md`),
        `${comment}# ${sentence()}\n\n${section()}\n${section()}\n${section()}`,
      );
    }
    const ignored =
      "node_modules/ dist/ build/ coverage/ .cache/ *.log *.tmp *.swp *.pyc .DS_Store .env .env.* /site /docs/**/_drafts/ *.orig .idea/";
    writeFileSync(path.join(root, ".gitignore"), `${ignored.replaceAll(" ", "\n")}\n`);
    run("git", ["init", "-q"], { cwd: root });
    run("git", ["add", "."], { cwd: root });
  });
}

/** 30,000 pages of about 400 bytes in the manner of a command's cheat sheet, made of TypeScript's English messages. */
export function shortPages() {
  return tree("short-pages", (root) => {
    const random = seeded(2);
    const source = readFileSync(packagePath("typescript/lib/typescript.js"), "utf8");
    const messages = Array.from(
      source.matchAll(/diag\(\d+, [^,]+, "\w+", "([^"\\]{20,90})"/g),
      ([, message]) => message,
    );
    const sentence = () => messages[Math.floor(random() * messages.length)];
    for (let page = 0; page < 30_000; page++) {
      const example = (_, i) => `- ${sentence()}\n\n\`tool-${page} --option-${i} {{path/to/file}}\`\n`;
      const head = `# tool-${page}\n\n> ${sentence()}\n> More: <https://example.com/tool-${page}>.\n`;
      const folder = path.join(root, `pages-${page % 30}`);
      mkdirSync(folder, { recursive: true });
      writeFileSync(path.join(folder, `tool-${page}.md`), [head, ...Array.from({ length: 3 }, example)].join("\n"));
    }
  });
}

/** Small source files, 500 to a folder. */
export function smallFiles(count) {
  return tree(`small-${count}`, (root) => {
    for (let i = 0; i < count; i++) {
      if (i % 500 === 0) mkdirSync(path.join(root, `part-${i / 500}`));
      writeFileSync(
        path.join(root, `part-${Math.floor(i / 500)}`, `module-${i}.js`),
        `export const value${i} = ${i}; // one of many\n`.repeat(12),
      );
    }
  });
}
