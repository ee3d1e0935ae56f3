import type { Plain } from "../tree/mod.ts";
import { escapeHtml, htmlPage } from "./page.ts";
import { type Axis, numberAxis, plot } from "./plot.ts";

type Values = readonly (Plain | undefined)[];

interface Series {
  name: string;
  points: readonly { at: Plain | undefined; values: Values }[];
  runs: readonly { text: string; values: Values }[];
}

interface Parameter {
  name: string;
  title: string;
  group: string;
  description: string;
  facts: readonly string[];
  folded: readonly Series[];
}

/** Parameters in several models, of which the first is the baseline. */
export interface Compared {
  names: readonly string[];
  along: string | undefined;
  params: readonly Parameter[];
}

/** Tax models write "no limit" as a number this large, which would flatten a plot. */
const NO_LIMIT = 9e99;
const HUES = [255, 45, 155, 330, 95, 205, 295];

const STYLE = `
.bar {
  position: sticky; top: 0; z-index: 1; display: flex; flex-wrap: wrap; gap: .5rem 1.25rem;
  align-items: center; padding: .6rem 0; background: var(--paper); border-bottom: 1px solid var(--line);
}
input {
  flex: 1 1 14rem; max-width: 22rem; padding: .35rem .6rem; font: inherit; color: inherit;
  background: var(--panel); border: 1px solid var(--line); border-radius: 6px;
}
output, .about, .facts, figcaption, summary, h3 code { color: var(--faint); }
output { margin-left: auto; font-size: 13px; }
.key { white-space: nowrap; }
.key::before { content: ""; display: inline-block; width: 1.1rem; margin-right: .4rem; vertical-align: middle; border-top: 3px solid; }
h2 { margin: 2.25rem 0 .75rem; font-size: 1.05rem; }
article { margin: .75rem 0; padding: 1rem 1.1rem; border: 1px solid var(--line); border-radius: 8px; }
h3 { margin: 0; font-size: 1rem; font-weight: 600; }
h3 code { margin-left: .4rem; }
.about { max-width: 52rem; margin: .25rem 0; font-size: 14px; }
.facts { margin: .4rem 0; font-size: 12px; }
.facts span { display: inline-block; margin: 0 .3rem .2rem 0; padding: .05rem .5rem; background: var(--panel); border-radius: 4px; }
.plots { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(19rem, 100%), 1fr)); gap: .5rem 1rem; }
figure { margin: .25rem 0; }
figcaption, summary { font-size: 13px; }
summary { cursor: pointer; }
svg { display: block; width: 100%; }
.grid path { stroke: var(--line); }
.grid text { fill: var(--faint); font: var(--mono); font-size: 11px; }
.grid .x { text-anchor: middle; }
.grid .y { text-anchor: end; dominant-baseline: middle; }
.line path { fill: none; stroke: currentColor; stroke-width: 1.75; stroke-linejoin: round; }
.line circle { fill: currentColor; r: 2px; stroke: transparent; stroke-width: 8; }
.line circle:hover { r: 4px; }
.c0 { color: var(--faint); }
.line.c0:not(:last-child) path { stroke-width: 6; opacity: .35; }
.line.c0:not(:last-child) circle { fill: transparent; }
.line.c0:last-child { color: var(--moved); }
details { grid-column: 1 / -1; min-width: 0; }
.scroll { max-height: 24rem; overflow: auto; }
th { position: sticky; top: 0; background: var(--paper); }
@media (min-width: 48rem) {
  figure:first-child + details { grid-column: 2 / -1; }
  figure:first-child + details .scroll { max-height: 10.5rem; }
}
table { margin-top: .4rem; border-collapse: collapse; font: var(--mono); white-space: nowrap; }
th, td { padding: .1rem 0 .1rem 1.5rem; text-align: right; border-bottom: 1px solid var(--line); }
tr > :nth-child(-n+2) { padding: .1rem .75rem .1rem 0; text-align: left; }
.same { color: var(--faint); }
`;

const SCRIPT = `
const [box, count] = ["input", "output"].map((tag) => document.querySelector(tag));
const cards = [...document.querySelectorAll("article")].map((card) => [
  card,
  [card.parentNode.querySelector("h2"), ...card.querySelectorAll("h3, .about")]
    .map((part) => part?.textContent).join(" ").toLowerCase(),
]);
function search() {
  const words = box.value.toLowerCase().split(/\\s+/);
  for (const [card, text] of cards) card.hidden = !words.every((word) => text.includes(word));
  for (const group of document.querySelectorAll("section")) {
    group.hidden = !group.querySelector("article:not([hidden])");
  }
  count.value = cards.filter(([card]) => !card.hidden).length + " of " + cards.length;
}
box.addEventListener("input", search);
search();
`;

/** A value as a comparison shows it. */
export function valueText(value: Plain | undefined): string {
  if (value === undefined) return "-";
  return value?.constructor === Object ? JSON.stringify(value) : String(value);
}

function heightOf(value: Plain | undefined): number | undefined {
  const isNumber = /^(number|boolean|bigint)$/.test(typeof value);
  return isNumber && Math.abs(Number(value)) < NO_LIMIT
    ? Number(value)
    : undefined;
}

/** Numbers are placed to scale, and other points are spaced evenly. */
function acrossOf({ points }: Series): [number[], Axis] {
  const xs = points.map(({ at }, i) => typeof at === "number" ? at : i);
  const last = xs.length - 1;
  const middle = typeof points[0].at === "number" ? [last >> 1] : [];
  const ticks = [...new Set([0, ...middle, last])]
    .map((i) => ({ at: xs[i], text: String(points[i].at ?? "") }));
  return [xs, {
    low: Math.min(xs[0], xs[last]),
    high: Math.max(xs[0], xs[last]),
    ticks,
  }];
}

function plotsHtml(
  { name, folded }: Parameter,
  names: readonly string[],
): string {
  const heights = folded.flatMap(({ points }) =>
    points.flatMap(({ values }) => values.flatMap((v) => heightOf(v) ?? []))
  );
  if (heights.length === 0) return "";
  const up = numberAxis(heights);
  const figures = folded.map((series) => {
    const { points, runs } = series;
    const lines = names.map((name, i) => ({
      name,
      // A reform that leaves these values alone would only cover the baseline.
      points: i > 0 && runs.every(({ values }) =>
          `${values[i]}` === `${values[0]}`
        )
        ? []
        : points.map(({ at, values }) => ({
          y: heightOf(values[i]),
          tip: `${name} ${at ?? ""}: ${valueText(values[i])}`,
        })),
    }));
    const hasGaps = points.some(({ values }) =>
      values.some((value) => Math.abs(Number(value)) >= NO_LIMIT)
    );
    const caption = [series.name, hasGaps && "a gap is no limit"].filter(
      Boolean,
    );
    const frame = { width: 350, height: 180, label: `${name} ${series.name}` };
    return `<figure><figcaption>${
      escapeHtml(caption.join(" · "))
    }</figcaption>` +
      `${plot(lines, ...acrossOf(series), up, frame)}</figure>`;
  });
  return figures.join("");
}

function tableHtml({ folded }: Parameter, { names, along }: Compared): string {
  const head = [along ?? "", "", ...names].map((name) =>
    `<th>${escapeHtml(name)}`
  );
  const rows = folded.flatMap(({ name, runs }) =>
    runs.map(({ text, values }) => {
      const cells = values.map(valueText).map((cell, i, [base]) =>
        `<td${i > 0 && cell === base ? ' class="same"' : ""}>${
          escapeHtml(cell)
        }`
      );
      return `<tr><td>${escapeHtml(text)}<td>${escapeHtml(name)}${
        cells.join("")
      }`;
    })
  );
  return `<details${
    rows.length <= 5 || folded.length === 1 ? " open" : ""
  }><summary>Values</summary>` +
    `<div class="scroll"><table><tr>${head.join("")}${
      rows.join("")
    }</table></div></details>`;
}

function cardHtml(param: Parameter, compared: Compared): string {
  const [name, title, about] = [param.name, param.title, param.description].map(
    escapeHtml,
  );
  const facts = param.facts.map((fact) => `<span>${escapeHtml(fact)}</span>`);
  return `<article id="${name}"><h3>${title} <code>${name}</code></h3>` +
    `<p class="about">${about}</p><p class="facts">${facts.join("")}</p>` +
    `<div class="plots">${plotsHtml(param, compared.names)}${
      tableHtml(param, compared)
    }</div></article>\n`;
}

/** A page that plots each parameter, and can be searched. */
export function compareHtml(compared: Compared, title: string): string {
  const { names, params } = compared;
  const colours = names.slice(1).map((_, i) => {
    const hue = HUES[i % HUES.length] + 20 * Math.floor(i / HUES.length);
    return `.c${
      i + 1
    } { color: light-dark(oklch(.55 .15 ${hue}), oklch(.76 .12 ${hue})); }\n`;
  });
  const keys = names.length === 1
    ? []
    : names.map((name, i) =>
      `<span class="key c${i}">${escapeHtml(name)}</span>`
    );
  const groups = Map.groupBy(params, ({ group }) => group);
  const sections = [...groups].map(([group, some]) => {
    const heading = group || (groups.size > 1 ? "Other parameters" : "");
    return `<section>${heading && `<h2>${escapeHtml(heading)}</h2>`}\n` +
      `${some.map((param) => cardHtml(param, compared)).join("")}</section>\n`;
  });
  const count = `${params.length} parameter${params.length === 1 ? "" : "s"}`;
  return htmlPage({
    title,
    subtitle: names.length === 1
      ? count
      : `${count} ${
        params.length === 1 ? "differs" : "differ"
      } from the baseline`,
    style: STYLE + colours.join(""),
    body: `<div class="bar"><input type="search" placeholder="Search" ` +
      `aria-label="Search the parameters">${
        keys.join("")
      }<output></output></div>\n` +
      sections.join(""),
    script: SCRIPT,
  });
}
