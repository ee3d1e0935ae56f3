import { escapeHtml } from "./page.ts";

/** An axis, from its lowest value to its highest. */
export interface Axis {
  low: number;
  high: number;
  /** The labelled places on it. */
  ticks: { at: number; text: string }[];
}

/** One line of a plot. A point without a height is a gap in it. */
export interface Line {
  name: string;
  points: { y: number | undefined; tip: string }[];
}

/** A plot's size, and what it shows, for a screen reader. */
export interface Frame {
  width: number;
  height: number;
  label: string;
}

const HISTORY = {
  width: 1100,
  height: 360,
  label: "The value over its history",
};
const [TOP, BOTTOM] = [16, 36];
/** The width of a character of an axis' label. */
const CHAR = 7.6;
/** Past this many points on a line, dots would hide it. */
const MOST_DOTS = 300;

/** An axis that covers some finite numbers, with round ticks. */
export function numberAxis(values: readonly number[]): Axis {
  const low = values.reduce((a, b) => Math.min(a, b));
  const high = values.reduce((a, b) => Math.max(a, b));
  const rough = high / 4 - low / 4;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = Math.max(
    values.every(Number.isInteger) ? 1 : 0,
    ([1, 2, 5].find((times) => times * power >= rough) ?? 10) * power,
  );
  const [first, last] = [Math.floor(low / step), Math.ceil(high / step)];
  const isUsable = rough > 0 && Math.abs(first) < 1e14 &&
    Number.isFinite(first * step) && Number.isFinite(last * step);
  const places = !isUsable ? [...new Set([low, high])] : Array.from(
    { length: last - first + 1 },
    (_, i) => Number(((first + i) * step).toPrecision(15)),
  );
  const ticks = places.map((at) => ({ at, text: String(at) }));
  return { low: places[0], high: places.at(-1)!, ticks };
}

/** From 0 to 1 along an axis. Halving first keeps the largest floats finite. */
function along({ low, high }: Axis, value: number): number {
  const span = high / 2 - low / 2;
  return span > 0 ? (value / 2 - low / 2) / span : 0.5;
}

/** Lines that hold each value until the next, as an SVG. All lines share `xs`. */
export function plot(
  lines: readonly Line[],
  xs: readonly number[],
  across: Axis,
  up: Axis,
  { width, height, label }: Frame = HISTORY,
): string {
  const right = Math.max(24, Math.round(width / 19.6));
  const left = 24 + CHAR * Math.max(4, ...up.ticks.map((t) => t.text.length));
  const x = (value: number) =>
    (left + along(across, value) * (width - left - right)).toFixed(1);
  const y = (value: number) =>
    (height - BOTTOM - along(up, value) * (height - BOTTOM - TOP)).toFixed(1);
  const grid = [
    ...up.ticks.map(({ at, text }) =>
      `<path d="M${left} ${y(at)}H${width - right}"/>` +
      `<text class="y" x="${left - 12}" y="${y(at)}">${escapeHtml(text)}</text>`
    ),
    ...across.ticks.map(({ at, text }) =>
      `<path d="M${x(at)} ${height - BOTTOM}v6"/>` +
      `<text class="x" x="${x(at)}" y="${height - 10}">${
        escapeHtml(text)
      }</text>`
    ),
  ];
  const drawn = lines.map(({ points }, index) => {
    let path = "";
    let dots = "";
    points.forEach((point, at) => {
      const isJoined = points[at - 1]?.y !== undefined;
      if (isJoined) path += `H${x(xs[at])}`;
      if (point.y === undefined) return;
      path += isJoined ? `V${y(point.y)}` : `M${x(xs[at])} ${y(point.y)}`;
      if (points.length > MOST_DOTS) return;
      dots += `<circle cx="${x(xs[at])}" cy="${y(point.y)}" r="4">` +
        `<title>${escapeHtml(point.tip)}</title></circle>`;
    });
    return `<g class="line c${index}"><path d="${path}"/>${dots}</g>`;
  });
  return `<svg viewBox="0 0 ${width} ${height}" role="img" ` +
    `aria-label="${escapeHtml(label)}"><g class="grid">${grid.join("")}</g>${
      drawn.join("")
    }</svg>`;
}
