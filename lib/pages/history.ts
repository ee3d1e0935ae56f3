import { rowNamer } from "../diff/match/align.ts";
import { identify } from "../diff/match/row_identity.ts";
import { MemberIndex, stepPath } from "../diff/route.ts";
import { brief, numberOf } from "../diff/summary.ts";
import { childrenOf } from "../tree/internal.ts";
import { isContainer } from "../tree/mod.ts";
import type { Param, Quantity } from "../tree/mod.ts";
import { escapeHtml, htmlPage } from "./page.ts";
import { type Axis, type Line, numberAxis, plot } from "./plot.ts";

/** A value as one commit has it. It is unset where the commit lacks the path. */
export interface HistoryPoint {
  id: number;
  message: string;
  timestamp: Temporal.Instant;
  value: Param | undefined;
}

const COLOURS = ["moved", "removed", "added", "changed", "retyped", "faint"];
/** How many nodes of a container are looked at for numbers to plot. */
const SEARCHED = 500;
/** How many different texts still make a readable axis. */
const MOST_LEVELS = 16;

const STYLE = `
svg { display: block; width: 100%; margin: .5rem 0; }
.grid path { stroke: var(--line); }
.grid text { fill: var(--faint); font: var(--mono); font-size: 12px; }
.y { text-anchor: end; dominant-baseline: middle; }
.x { text-anchor: middle; }
.line path { fill: none; stroke: currentColor; stroke-width: 2; }
.line circle { fill: currentColor; stroke: var(--paper); stroke-width: 1.5; }
.line circle:hover { r: 7px; }
${COLOURS.map((name, i) => `.c${i} { color: var(--${name}); }`).join("\n")}
figure { margin: 0 0 1.5rem; padding: .75rem 1rem; border: 1px solid var(--line); border-radius: 8px; }
figure label, figcaption code { margin-right: 1rem; }
figcaption code { display: inline-block; }
figure:has(#time:checked) .by-commit, figure:has(#commit:checked) .by-time { display: none; }
table { width: 100%; border-collapse: collapse; }
th { text-align: left; background: var(--panel); }
th, td { padding: .35rem .75rem; border-bottom: 1px solid var(--line); vertical-align: baseline; }
th, td:nth-child(-n+2) { white-space: nowrap; }
td:nth-child(2), .same, .absent { color: var(--faint); }
`;

/** The finite numbers in a value, each under its path and its unit. */
function numbersIn(value: Param): Map<string, Param> {
  const found = new Map<string, Param>();
  let left = SEARCHED;
  (function walk(node: Param, path: string): void {
    if (isContainer(node)) {
      const nodes = childrenOf(node).slice(0, left);
      const members = new MemberIndex(node);
      const row = rowNamer(nodes, identify([nodes], false), nodes);
      for (let at = 0; at < nodes.length && left-- > 0; at++) {
        const step = node.type === "list" ? row(at) : members.step(at);
        walk(nodes[at], path + stepPath(step, path === ""));
      }
    } else if (Number.isFinite(numberOf(node))) {
      const unit = node.type === "quantity" && (node.value as Quantity).unit;
      found.set(unit ? `${path} (${unit})`.trim() : path, node);
    }
  })(value, "");
  return found;
}

function tip({ id, message }: HistoryPoint, node: Param | undefined): string {
  return `${node ? brief(node) : ""}\ncommit ${id}: ${message}`;
}

/** A line for each number, those that vary first. */
function numberLines(points: readonly HistoryPoint[]): Line[] {
  const numbers = points.map(({ value }) => value && numbersIn(value));
  const names = new Set(numbers.flatMap((found) => [...found?.keys() ?? []]));
  const lines = [...names].slice(0, SEARCHED).map((name) => ({
    name,
    points: points.map((point, at) => {
      const node = numbers[at]?.get(name);
      return { y: node && numberOf(node), tip: tip(point, node) };
    }),
  }));
  const varying = lines.filter(({ points }) =>
    points.some(({ y }) => y !== points[0].y)
  );
  return varying.length > 0 ? varying : lines;
}

/** The lines and their axis: of numbers if there are any, else of the texts. */
function heights(points: readonly HistoryPoint[]): [Line[], Axis] | undefined {
  const lines = numberLines(points);
  if (lines.length > 0) {
    const values = lines.slice(0, COLOURS.length)
      .flatMap((line) => line.points.flatMap(({ y }) => y ?? []));
    return [lines, numberAxis(values)];
  }
  const texts = points.map(({ value }) =>
    value && !isContainer(value) ? brief(value) : undefined
  );
  const levels = [...new Set(texts)].filter((text) => text !== undefined)
    .sort();
  if (levels.length === 0 || levels.length > MOST_LEVELS) return undefined;
  const line = points.map((point, at) => ({
    y: texts[at] === undefined ? undefined : levels.indexOf(texts[at]),
    tip: tip(point, point.value),
  }));
  const ticks = levels.map((text, at) => ({
    at,
    text: text.length > 32 ? text.slice(0, 31) + "…" : text,
  }));
  const axis = { low: -0.5, high: levels.length - 0.5, ticks };
  return [[{ name: "", points: line }], axis];
}

function timeText(time: Temporal.Instant): string {
  return time.toString({ smallestUnit: "second" }).replace("T", " ").slice(
    0,
    -1,
  );
}

function timeAxis(times: readonly number[]): Axis {
  const low = times.reduce((a, b) => Math.min(a, b));
  const high = times.reduce((a, b) => Math.max(a, b));
  const [from, to] = high - low > 5 * 864e5
    ? [0, 10]
    : high - low > 36e5
    ? [5, 16]
    : [11, high - low > 5000 ? 19 : 23];
  const places = new Set(
    [0, 1, 2, 3, 4].map((i) => low + (high - low) * i / 4),
  );
  const ticks = [...places].map((at) => ({
    at,
    text: new Date(at).toISOString().replace("T", " ").slice(from, to),
  }));
  return { low, high, ticks };
}

function figure(points: readonly HistoryPoint[]): string {
  const [all, up] = heights(points) ?? [];
  if (!all || !up) return "<p>There is no number to plot.</p>";
  const lines = all.slice(0, COLOURS.length);
  const times = points.map((point) => point.timestamp.epochMilliseconds);
  const ids = points.map((point) => point.id);
  const byId = { ...numberAxis(ids), low: ids[0], high: ids.at(-1)! };
  byId.ticks = byId.ticks.filter(({ at }) => at >= byId.low && at <= byId.high);
  const legend = lines.map(({ name }, at) =>
    name && `<code class="c${at}">● ${escapeHtml(name)}</code>`
  );
  if (all.length > lines.length) {
    legend.push(
      `and ${all.length - lines.length} more; give a longer path to see one`,
    );
  }
  return `<figure>
<label><input type="radio" name="across" id="commit" checked> By commit</label>
<label><input type="radio" name="across" id="time"> By time (UTC)</label>
<div class="by-commit">${plot(lines, ids, byId, up)}</div>
<div class="by-time">${plot(lines, times, timeAxis(times), up)}</div>
<figcaption>${legend.join(" ")}</figcaption>
</figure>`;
}

function row(point: HistoryPoint, older: HistoryPoint | undefined): string {
  const { id, timestamp, message, value } = point;
  const cell = !value
    ? '<td class="absent">absent</td>'
    : `<td${older?.value?.equals(value) ? ' class="same"' : ""}>` +
      `<code>${escapeHtml(brief(value, 80))}</code></td>`;
  return `<tr><td>${id}</td><td>${timeText(timestamp)}</td>${cell}` +
    `<td>${escapeHtml(message)}</td></tr>`;
}

/** A page that plots a value over its commits and lists them, newest first. */
export function historyHtml(
  title: string,
  path: string,
  points: readonly HistoryPoint[],
): string {
  const sorted = points.toSorted((a, b) => a.id - b.id);
  const rows = sorted.map((point, at) => row(point, sorted[at - 1])).reverse();
  return htmlPage({
    title,
    subtitle: `<code>${escapeHtml(path || ".")}</code> in ${points.length} ` +
      (points.length === 1 ? "commit" : "commits"),
    style: STYLE,
    body: `${figure(sorted)}
<table>
<thead><tr><th>Commit</th><th>Time (UTC)</th><th>Value</th><th>Message</th></tr></thead>
<tbody>
${rows.join("\n")}
</tbody>
</table>`,
  });
}
