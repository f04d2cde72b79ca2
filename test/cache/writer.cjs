// A process that uses the built library: node writer.cjs ROOT TASK [ARGUMENT]. It starts at the first byte of input.
const fs = require("node:fs");
const path = require("node:path");
const { CacheManager, scanText } = require("../../dist/index.js");

const [root, task, argument] = process.argv.slice(2);
const say = (line) => fs.writeSync(1, `${line}\n`);

async function remember(cache, relPath) {
  await cache.set(relPath, scanText(fs.readFileSync(path.join(root, relPath), "utf8"), { path: relPath }));
  say(`set ${relPath}`);
}

const flip = (cache) => cache.switchMode(cache.mode === "single" ? "split" : "single");
const filesIn = (folder) => fs.readdirSync(path.join(root, folder)).map((name) => `${folder}/${name}`);

const TASKS = {
  /** A folder's files, all at once. */
  burst: (cache) => Promise.all(filesIn(argument).map((relPath) => remember(cache, relPath))),
  async oneByOne(cache) {
    for (const relPath of filesIn(argument)) await remember(cache, relPath);
  },
  async migrate(cache) {
    for (;;) say(`migrated ${await flip(cache).then(() => cache.mode)}`);
  },
  /** New files and migrations, until it is killed. */
  async churn(cache) {
    for (let i = 0; ; i++) {
      fs.writeFileSync(path.join(root, `${argument}-${i}.js`), i % 2 ? `// ${i}` : `a\u200bb${i}`);
      await remember(cache, `${argument}-${i}.js`);
      if (i % 3 === 0) await flip(cache);
    }
  },
  /** Stops itself with the lock held and the new cache.json written, but not yet in place. */
  pause(cache) {
    const { statSync } = fs;
    fs.statSync = (file, ...rest) => {
      if (/cache\.json\.\d+$/.test(file)) {
        fs.statSync = statSync;
        say("paused");
        process.kill(process.pid, "SIGSTOP");
      }
      return statSync(file, ...rest);
    };
    return remember(cache, argument);
  },
};

say("ready");
process.stdin.once("data", () => {
  process.stdin.destroy();
  void TASKS[task](new CacheManager({ workspaceRoot: root }));
});
