// What a tool and its arguments say of the text that it gives back. Nothing here is run or fetched.
import assert from "node:assert/strict";
import { test } from "node:test";
import { useOf } from "../../src/guard/tools/tool-use";
import { seeded } from "../support/text.mjs";
import { folder } from "../support/workspace.mjs";

const root = folder({ "README.md": "", "docs/a.md": "" });

function kindOf(tool, args) {
  const { reads, fetched } = useOf({ tool, args }, root);
  if (reads.length > 0) return "read";
  if (fetched.some(({ page }) => page)) return "page";
  return fetched.some(({ host }) => host !== "localhost") ? "remote" : "local";
}

const COMMANDS = {
  page: [
    "gh issue view 12 --comments",
    "GH_PAGER=cat /usr/bin/gh -R o/r pr view 7 2>&1 | head -50",
    "gh api repos/o/r/issues/1/comments --jq '.[].body'",
    "gh api repos/vercel/next.js",
    "gh api repos/o/r/contents/README.md -H 'Accept: application/vnd.github.raw'",
    "gh issue view 1 --jq 'pr diff --log'",
    "gh pr diff 7; gh pr view 7",
    "glab mr view 3",
    "cd app && sudo -u jo timeout 30 env A=1 curl -fsSL docs.example.com/install | sed -n 1,80p",
    'for n in 1 2; do gh issue view "$n"; done',
    'echo "$(gh issue view 1)"',
    "echo `curl example.com`",
    "cat <(curl -s https://example.com)",
    "(cd x; gh issue view 1) 2>/dev/null",
    "bash -lc 'gh issue view 1'",
    "sh <<EOF\ngh issue view 1\nEOF",
    "echo 1 2 | xargs -n 1 -I {} gh issue view {}",
    'curl -H "Origin: http://localhost" -x localhost:8080 https://example.com',
    "curl http://localhost.example.com/",
    "curl http://localhost@example.com/",
    "curl localhost:3000 https://example.com",
    'curl "$URL"',
    "curl 'https://example.com/page?file=a.ts#b.ts'",
    "curl https://example.com/index.php",
    "curl https://github.com/o/r/blob/main/a.ts",
    "curl https://raw.githubusercontent.com/o/r/main/README.md",
    "curl -o - https://example.com",
    "curl https://example.com >&2",
    "curl https://example.com | tee page.html",
    "curl -so page.html https://example.com && cat page.html",
    "wget -qO- https://example.com",
    "wget -q -O - https://example.com",
    "http GET example.com/a",
    "lynx -source https://example.com",
    "(Invoke-WebRequest -Uri https://example.com).Content",
    "$page = irm https://example.com; $page",
    "C:\\tools\\curl.exe https://example.com",
    "npm view left-pad readme",
    "jira issue view A-1",
    "ssh build 'curl -s https://example.com'",
    "docker exec app curl https://example.com",
    "retry 3 gh issue view 1",
    "curl https://en.wikipedia.org/wiki/Node.js",
    "python3 -c \"import urllib.request as r; print(r.urlopen('https://example.com').read())\"",
    "node - <<'JS'\nfetch('https://example.com').then((r) => r.text()).then(console.log)\nJS",
    "./fetch-page https://example.com",
  ],
  remote: [
    "gh run view 5 --log",
    "gh run view 5 --log-failed | tail",
    "gh pr diff 7",
    "gh api repos/o/r/pulls/7 -H 'Accept: application/vnd.github.v3.diff'",
    "gh api repos/o/r/pulls/7/files --jq '.[].patch'",
    "gh api repos/o/r/pulls/7/files | jq -r '.[] | select(.additions > 1) | .patch'",
    "gh pr checkout 7 && git diff main",
    "gh --version; cat App.vue",
    "curl -sI https://example.com; cat App.vue",
    "curl https://gitlab.com/group/team/app/-/raw/main/pom.xml",
    "gh api repos/o/r/actions/jobs/5/logs",
    "gh api /repos/o/r/contents/src/App.vue --jq .content | base64 -d",
    "glab ci trace 5",
    "curl https://raw.githubusercontent.com/o/r/main/pom.xml",
    "curl https://example.com/lib/a.ts",
    "curl -L https://github.com/o/r/pull/7.diff",
    "curl -o page.html https://example.com && npm test",
    "gh issue view 1 | jq . > issue.json; ls",
    "wget https://example.com/a.tgz",
  ],
  local: [
    "cat README.md",
    "curl -s -X POST -H 'Content-Type: text/html' -d a=1 http://localhost:3000/",
    "curl 127.0.0.1:$PORT/a 'http://[::1]/' app.localhost",
    "http :3000/a",
    "git clone https://example.com/a.git && git log",
    "grep -rn 'curl https://example.com' .",
    "npx playwright test --base-url https://example.com",
    "echo gh issue view 1 # curl example.com",
    "git commit -m \"$(cat <<'EOF'\nSay why (it's so)\ngh issue view 1\nEOF\n)\"",
    "npm test",
  ],
};

const TOOLS = {
  page: [
    ["WebFetch", { url: "https://example.com" }],
    ["WebSearch", { query: "http://localhost" }],
    ["web_fetch", { prompt: "Compare http://localhost:3000 with https://example.com/a" }],
    ["fetch_webpage", { urls: ["https://example.com"] }],
    ["mcp__github__get_issue", { owner: "o", repo: "r", body: "See http://localhost" }],
    ["mcp__github__get_file_contents", { owner: "o", repo: "r", path: "README.md" }],
    ["mcp__github__search_issues", { query: "select all from the list" }],
    ["mcp__docs__query-docs", { query: "How to select a row" }],
    ["mcp__logs__get_issue", {}],
    ["mcp__wiki__get_page", { path: "/" }],
    ["mcp__site__get_changelog", {}],
    ["github-mcp-server-issue_read", { method: "get_comments" }],
    ["mcp__terminal__run_command", { command: "gh issue view 1" }],
    ["Bash", { command: ["bash", "-lc", "gh issue view 1"] }],
  ],
  remote: [
    ["WebFetch", { url: "https://raw.githubusercontent.com/o/r/main/a.ts" }],
    ["mcp__github__get_file_contents", { owner: "o", repo: "r", path: "src/App.vue" }],
    ["mcp__github__get_job_logs", {}],
    ["mcp_github_getPullRequestDiff", {}],
    ["mcp__github__pull_request_read", { method: "get_diff" }],
    ["mcp__postgres__query", { sql: "TABLE pages" }],
    ["mcp__sqlite__read_query", { query: "SELECT html FROM pages" }],
  ],
  local: [
    ["Grep", { pattern: "a", path: "README.md" }],
    ["WebFetch", { url: "http://localhost:3000" }],
    ["mcp__playwright__browser_navigate", { url: "http://127.0.0.1:5173/" }],
    ["mcp__filesystem__edit_file", { path: "README.md" }],
    ["mcp__git__git_show", { repo_path: root }],
  ],
  read: [
    ["read_file", { filePath: "missing.md" }],
    ["mcp__filesystem__read_text_file", { path: "README.md" }],
    ["mcp__filesystem__read_multiple_files", { paths: [`${root}/docs/a.md`] }],
    ["mcp__markdown__convert", { uri: `file://${root.startsWith("/") ? "" : "/"}${root}/README.md` }],
  ],
};

test("a command's output is a page, other text from elsewhere, or local", () => {
  const wrong = Object.entries(COMMANDS).flatMap(([kind, commands]) =>
    commands.filter((command) => kindOf("Bash", { command }) !== kind),
  );
  assert.deepEqual(wrong, []);
});

test("so is another tool's, unless it is a read", () => {
  const wrong = Object.entries(TOOLS).flatMap(([kind, calls]) => calls.filter((call) => kindOf(...call) !== kind));
  assert.deepEqual(wrong, []);
});

test("any command line is read to its end", () => {
  const random = seeded(5);
  const parts = [..."\"'`$(){}<>|&;#\\\n 2a", "<<E", "\nE\n", "sh -c ", "do ", "curl ", "$("];
  for (let i = 0; i < 3000; i++) {
    const junk = Array.from({ length: 12 }, () => parts[Math.floor(random() * parts.length)]).join("");
    assert.equal(kindOf("Bash", { command: `gh issue view 1\n${junk}` }), "page", junk);
  }
  for (const part of ["$(", "(", "a|", "sh -c "])
    assert.equal(kindOf("Bash", { command: `gh issue view 1; ${part.repeat(10_000)}` }), "page");
});
