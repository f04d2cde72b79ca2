// The least that Node can do with a tree: `read` walks, reads and hashes, and `stat` walks and calls lstat.
const { hash } = require("node:crypto");
const fs = require("node:fs");

const visit =
  process.argv[2] === "read" ? (file) => hash("sha256", fs.readFileSync(file)) : (file) => fs.lstatSync(file);

(function walk(folder) {
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    if (!entry.isDirectory()) visit(`${folder}/${entry.name}`);
    else if (entry.name !== ".git" && entry.name !== ".promptshield") walk(`${folder}/${entry.name}`);
  }
})(".");
