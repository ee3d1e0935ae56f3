import { rowNamer } from "../diff/match/align.ts";
import { identify } from "../diff/match/row_identity.ts";
import { rounder } from "../diff/rounding.ts";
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
  /** For a path that leads to several nodes, each by its own path. */
  matches?: ReadonlyMap<string, Param>;
}

const COLOURS = ["moved", "removed", "added", "changed", "retyped", "faint"];
/** How many nodes of a container are looked at for numbers to plot. */
const SEARCHED = 500;
/** How many matched paths are plotted. */
const MOST_SERIES = 200;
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
figure { margin: 0 0 1.5rem; padding: .75rem 1rem; border: 1px solid var(--line); border-radius: 8px; }
figure label, figcaption code { margin-right: 1rem; }
figcaption code { display: inline-block; }
figure:has(#time:checked) .by-commit, figure:has(#commit:checked) .by-time { display: none; }
.wide { overflow-x: auto; }
.wide td { overflow-wrap: normal; }
table { width: 100%; border-collapse: collapse; }
th { text-align: left; background: var(--panel); }
th, td { padding: .35rem .75rem; border-bottom: 1px solid var(--line); vertical-align: baseline; }
th, td:nth-child(-n+2) { white-space: nowrap; }
td:nth-child(2), .same, .absent { color: var(--faint); }
`;

/** In a frame, the outer page has the heading and the margins. */
const FRAMED = `
header { display: none; }
body { max-width: none; padding: 0; font-size: 13px; }
figure { margin-bottom: .5rem; padding: 0; border: 0; }
.grid text { font-size: 15px; }
`;

/** The names of the series. A path to one node has one, with no name. */
function seriesIn(points: readonly HistoryPoint[]): string[] {
  const names = points.flatMap(({ matches }) => [...matches?.keys() ?? []]);
  return names.length > 0 ? [...new Set(names)] : [""];
}

function valueIn(point: HistoryPoint, series: string): Param | undefined {
  return series ? point.matches?.get(series) : point.value;
}

/** The finite numbers in a value, each under its path and its unit. */
function numbersIn(value: Param, series: string): Map<string, Param> {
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
  })(value, series);
  return found;
}

function tip(
  { id, message }: HistoryPoint,
  name: string,
  node?: Param,
  write: (node: Param) => string = brief,
): string {
  return `${name && `${name}: `}${
    node ? write(node) : ""
  }\ncommit ${id}: ${message}`;
}

/** A line for each number of a series, or only for those that vary if any do. */
function numberLines(points: readonly HistoryPoint[], series: string): Line[] {
  const numbers = points.map((point) => {
    const value = valueIn(point, series);
    return value && numbersIn(value, series);
  });
  const names = new Set(numbers.flatMap((found) => [...found?.keys() ?? []]));
  const lines = [...names].slice(0, SEARCHED).map((name) => {
    const nodes = numbers.map((found) => found?.get(name));
    const write = rounder(nodes);
    return {
      name,
      points: nodes.map((node, at) => ({
        y: node && numberOf(node),
        tip: tip(points[at], name, node, write),
      })),
    };
  });
  const varying = lines.filter(({ points }) =>
    points.some(({ y }) => y !== points[0].y)
  );
  return varying.length > 0 ? varying : lines;
}

/** The lines, and an axis for the first `most`: of numbers if any, else of texts. */
function heights(
  points: readonly HistoryPoint[],
  series: readonly string[],
  most: number,
): [Line[], Axis] | undefined {
  const numbers = series.flatMap((name) => numberLines(points, name));
  if (numbers.length > 0) {
    const values = numbers.slice(0, most)
      .flatMap((line) => line.points.flatMap(({ y }) => y ?? []));
    return [numbers, numberAxis(values)];
  }
  const textOf = (node?: Param) =>
    node && !isContainer(node) ? brief(node) : undefined;
  const texts = series.flatMap((name) =>
    points.flatMap((point) => textOf(valueIn(point, name)) ?? [])
  );
  const levels = [...new Set(texts)].sort();
  if (levels.length === 0 || levels.length > MOST_LEVELS) return undefined;
  const lines = series.map((name) => ({
    name,
    points: points.map((point) => {
      const node = valueIn(point, name);
      const text = textOf(node);
      return {
        y: text === undefined ? text : levels.indexOf(text),
        tip: tip(point, name, node),
      };
    }),
  }));
  const ticks = levels.map((text, at) => ({
    at,
    text: text.length > 32 ? text.slice(0, 31) + "…" : text,
  }));
  const axis = { low: -0.5, high: levels.length - 0.5, ticks };
  return [lines, axis];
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

/** How many lines are drawn: one for each series, and at least one in each colour. */
function mostLines(series: readonly string[]): number {
  return Math.max(COLOURS.length, Math.min(series.length, MOST_SERIES));
}

/** The colour of a line. Past the page's own, hues lie a golden angle apart. */
function colourRule(at: number): string {
  const hue = Math.round(at * 137.5) % 360;
  const colour = COLOURS[at]
    ? `var(--${COLOURS[at]})`
    : `light-dark(oklch(.55 .15 ${hue}), oklch(.78 .13 ${hue}))`;
  return `.c${at} { color: ${colour}; }\n` +
    `figure:has(code.c${at}:hover) .line:not(.c${at}) { opacity: .1; }\n`;
}

function figure(points: readonly HistoryPoint[], series: string[]): string {
  const most = mostLines(series);
  const [all, up] = heights(points, series, most) ?? [];
  if (!all || !up) return "<p>There is no number to plot.</p>";
  const lines = all.slice(0, most);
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

function row(
  point: HistoryPoint,
  older: HistoryPoint | undefined,
  series: readonly string[],
  write: (node: Param) => string,
): string {
  const { id, timestamp, message } = point;
  const cells = series.map((name) => {
    const value = valueIn(point, name);
    if (!value) return '<td class="absent">absent</td>';
    const isSame = older && valueIn(older, name)?.equals(value);
    return `<td${isSame ? ' class="same"' : ""}>` +
      `<code>${escapeHtml(write(value))}</code></td>`;
  });
  return `<tr><td>${id}</td><td>${timeText(timestamp)}</td>${cells.join("")}` +
    `<td>${escapeHtml(message)}</td></tr>`;
}

/** A page that plots a value over its commits and lists them, newest first. */
export function historyHtml(
  title: string,
  path: string,
  points: readonly HistoryPoint[],
  isFramed = false,
): string {
  const sorted = points.toSorted((a, b) => a.id - b.id);
  const series = seriesIn(sorted);
  const values = sorted.flatMap((point) =>
    series.map((name) => valueIn(point, name))
  );
  const write = rounder(values, (node) => brief(node, 80));
  const rows = sorted.map((point, at) =>
    row(point, sorted[at - 1], series, write)
  )
    .reverse();
  const heads = series.map((name) => `<th>${escapeHtml(name || "Value")}</th>`);
  const colours = Array.from(
    { length: mostLines(series) },
    (_, at) => colourRule(at),
  );
  return htmlPage({
    title,
    subtitle: `<code>${escapeHtml(path || ".")}</code> in ${points.length} ` +
      (points.length === 1 ? "commit" : "commits"),
    style: STYLE + colours.join("") + (isFramed ? FRAMED : ""),
    body: `${figure(sorted, series)}
<div${series.length > 1 ? ' class="wide"' : ""}><table>
<thead><tr><th>Commit</th><th>Time (UTC)</th>${
      heads.join("")
    }<th>Message</th></tr></thead>
<tbody>
${rows.join("\n")}
</tbody>
</table></div>`,
  });
}
