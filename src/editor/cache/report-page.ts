// The cache report's HTML: theme colours, inline SVG and no scripts.
import { createHash } from "node:crypto";
import type { CacheStats } from "../../cache/manager";
import { ACCEPTABLE_DEVIATION, CACHE_SPLIT_THRESHOLD } from "../../cache/mode";
import { MISS_REASONS } from "../../cache/types";
import { spellOut } from "../../unicode/character-names";
import { hitRate, missCount } from "../../scan/caching/lookups";
import type { ServiceStatus } from "../../service/protocol";
import { count, migrationReason, number, size } from "../../scan/messages";

export interface ReportData {
  name: string;
  uri: string;
  status: ServiceStatus;
  /** Absent without a disk cache. */
  stats: CacheStats | undefined;
}

export const REPORT_COMMANDS = ["migrateToSingle", "migrateToSplit", "verifyCache", "clearCache"].map(
  (name) => `plainsight.${name}`,
);

const STYLE = `
body { max-width: 44rem; padding: 0 1.5rem 2rem; line-height: 1.5; }
h1 { font-size: 1.6em; font-weight: 600; margin-bottom: 0; overflow-wrap: anywhere; }
h2 { font-size: 1.1em; font-weight: 600; margin: 1.6em 0 0.3em; }
p { margin: 0.4em 0; }
table { width: 100%; border-collapse: collapse; }
th { font-weight: normal; text-align: left; white-space: nowrap; width: 11em; padding-right: 1em; }
td:last-child { width: 5em; text-align: right; font-variant-numeric: tabular-nums; }
svg { display: block; width: 100%; overflow: visible; }
text { fill: var(--vscode-foreground); font-size: 0.9em; }
.quiet { color: var(--vscode-descriptionForeground); }
.fault { border-left: 3px solid var(--vscode-editorWarning-foreground); padding-left: 0.8em; overflow-wrap: anywhere; }
.track { fill: var(--vscode-foreground); opacity: 0.1; }
.hit { fill: var(--vscode-charts-green); }
.miss { fill: var(--vscode-charts-yellow); }
.size { fill: var(--vscode-charts-blue); }
.single { fill: var(--vscode-charts-blue); opacity: 0.35; }
.split { fill: var(--vscode-charts-purple); opacity: 0.35; }
.marker { stroke: var(--vscode-foreground); stroke-width: 2; }
.actions { margin-top: 1.6em; display: flex; flex-wrap: wrap; gap: 0.6em; }
.actions a { padding: 0.3em 1em; border: 1px solid var(--vscode-button-border, transparent); border-radius: 2px; text-decoration: none;
  color: var(--vscode-button-secondaryForeground); background: var(--vscode-button-secondaryBackground); }
.actions a.advised { color: var(--vscode-button-foreground); background: var(--vscode-button-background); }
`;

function escape(text: string): string {
  return spellOut(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function percent(part: number, whole: number): string {
  return `${Math.min(100, (100 * part) / Math.max(whole, 1)).toFixed(1)}%`;
}

function bar(kind: string, part: number, whole: number): string {
  // Whatever is more than nothing stays visible.
  const width = percent(part > 0 ? Math.max(part, Math.max(whole, 1) / 200) : 0, whole);
  return `<svg height="12" aria-hidden="true"><rect class="track" width="100%" height="12"/><rect class="${kind}" width="${width}" height="12"/></svg>`;
}

function lookupsSection({ lookups }: ServiceStatus): string {
  const total = lookups.hits + missCount(lookups);
  const row = (label: string, kind: string, value: number): string =>
    `<tr><th scope="row">${label}</th><td>${bar(kind, value, total)}</td><td>${number(value)}</td></tr>`;
  return `<h2>Hits and misses</h2>
<p>${total === 0 ? "Nothing in this folder has been looked up yet." : `${hitRate(lookups)} of ${count(total, "lookup")} in this folder needed no scan.`}</p>
<table>${row("Hits", "hit", lookups.hits)}${MISS_REASONS.map((reason) => row(`Miss: ${reason}`, "miss", lookups.misses[reason])).join("")}</table>`;
}

function sizeSection({ entries, bytes, maxBytes }: CacheStats): string {
  return `<h2>Size</h2>
<p>${size(bytes)} for ${count(entries, "entry", "entries")}, of at most ${size(maxBytes)}. Beyond that, the least recently used go.</p>
${bar("size", bytes, maxBytes)}`;
}

function layoutSection({ mode, fileCount = 0, advice }: ServiceStatus): string {
  const low = CACHE_SPLIT_THRESHOLD * (1 - ACCEPTABLE_DEVIATION);
  const high = CACHE_SPLIT_THRESHOLD * (1 + ACCEPTABLE_DEVIATION);
  const end = 2 * CACHE_SPLIT_THRESHOLD;
  const x = (files: number): string => percent(files, end);
  const zone = (kind: string, from: number, to: number, label: string): string =>
    `<rect class="${kind}" x="${x(from)}" width="${x(to - from)}" y="24" height="26"/><text x="${x((from + to) / 2)}" y="41" text-anchor="middle">${label}</text>`;
  const anchor = fileCount < end * 0.1 ? "start" : fileCount > end * 0.9 ? "end" : "middle";
  const suited = fileCount < low ? "single" : fileCount > high ? "split" : undefined;
  const verdict = advice
    ? `<strong>Migrate to ${advice} mode.</strong> ${migrationReason(advice)}`
    : suited === undefined
      ? "Near the threshold either mode is fine, so no switch is advised."
      : suited === mode
        ? `At this size, ${mode} mode is the right one.`
        : `This size suits ${suited} mode, but the setting plainsight.cacheMode pins ${mode} mode.`;
  return `<h2>Layout</h2>
<p>${verdict}</p>
<svg height="72" role="img" aria-label="${count(fileCount, "file")}; single mode below ${number(low)}, split mode above ${number(high)}">
${zone("single", 0, low, "single")}${zone("track", low, high, "either")}${zone("split", high, end, "split")}
${[low, high].map((files) => `<text x="${x(files)}" y="66" text-anchor="middle">${number(files)}</text>`).join("")}
<line class="marker" x1="${x(fileCount)}" x2="${x(fileCount)}" y1="18" y2="52"/>
<text x="${x(fileCount)}" y="13" text-anchor="${anchor}">${count(fileCount, "file")}</text>
</svg>`;
}

export function reportPage({ name, uri, status, stats }: ReportData): string {
  const link = (command: string, label: string, advised = false): string =>
    `<a${advised ? ' class="advised"' : ""} href="command:plainsight.${command}?${escape(encodeURIComponent(JSON.stringify([uri])))}">${label}</a>`;
  const other = status.mode === "split" ? "Single" : "Split";
  const onDisk = stats && [
    ...(status.pinned ? [] : [link(`migrateTo${other}`, `Migrate to ${other} Mode`, status.advice !== false)]),
    link("verifyCache", "Verify Cache"),
  ];
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'sha256-${createHash("sha256").update(STYLE).digest("base64")}'">
<title>Plainsight Cache</title>
<style>${STYLE}</style>
</head>
<body>
<h1>Cache of ${escape(name)}</h1>
<p class="quiet">${stats ? `In ${stats.mode} mode, shared with the command line.` : `In memory only, because ${escape(status.noCache ?? "")}.`}</p>
${status.fault ? `<p class="fault">The cache cannot be written. Findings are not affected. ${escape(status.fault)}</p>` : ""}
${lookupsSection(status)}
${stats ? sizeSection(stats) + layoutSection(status) : ""}
<p class="actions">${[...(onDisk ?? []), link("clearCache", "Clear Cache")].join("")}</p>
</body>
</html>`;
}
