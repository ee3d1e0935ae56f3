import { numberOf } from "../../../diff/summary.ts";
import { sameAttachments } from "../../../history/files/attachment.ts";
import { sliceUpTo } from "../../../history/commits.ts";
import { tagsOf } from "../../../history/names/tags.ts";
import { within } from "../../../history/names/times.ts";
import { openStore } from "../../../history/open.ts";
import { loadCommit, treeFor } from "../../../history/read_commit.ts";
import { type Point, pointsOf } from "../../../history/series.ts";
import { files } from "../../../io/files.ts";
import { type Param, type Quantity, selectAll } from "../../../tree/mod.ts";
import { type Command, UsageError } from "../../command.ts";
import { commitLines, valueWriter } from "../../print/history_table.ts";
import { printJson } from "../../print/json_output.ts";
import {
  JSON_OUTPUT,
  LABELS,
  PLUGIN,
  type SharedFlags,
} from "../../flags/shared.ts";
import { paint, printLines, say, warn } from "../../print/terminal.ts";
import { existingHistory } from "./hints.ts";

interface LogFlags extends SharedFlags {
  html?: string;
  last?: string;
  since?: string;
  until?: string;
}

type Tagged = Point & { tags?: string[] };

const BARS = "▁▂▃▄▅▆▇█";
const MOST_BARS = 60;

/** Bars for numbers, oldest first, with the least and the greatest. */
export function sparkline(
  nodes: readonly (Param | undefined)[],
  write: (node: Param) => string = String,
): string | undefined {
  const drawn = nodes.filter((node) => Number.isFinite(numberOf(node)))
    .sort((a, b) => numberOf(a) - numberOf(b)) as Param[];
  const units = new Set(drawn.map(({ value }) => (value as Quantity).unit));
  if (drawn.length < 2 || units.size > 1) return undefined;
  // Halved, since the span between two doubles may not be one.
  const [low, high] = [drawn[0], drawn.at(-1)].map((n) => numberOf(n) / 2);
  const count = Math.min(nodes.length, MOST_BARS);
  const bars = Array.from({ length: count }, (_, bar) => {
    const at = Math.round(bar * (nodes.length - 1) / (count - 1));
    const share = (numberOf(nodes[at]) / 2 - low) / (high - low || 1);
    return BARS[Math.round(share * (BARS.length - 1))] ?? " ";
  });
  return `${bars.join("")}  min ${write(drawn[0])}, max ${
    write(drawn.at(-1)!)
  }`;
}

function changesIn(points: Tagged[]): Tagged[] {
  const names = (point: Point) => [...point.matches?.keys() ?? []].join("\n");
  return points.filter(({ value }, at) => {
    const before = points[at - 1]?.value;
    if (!value || !before) return value !== before;
    return !value.equals(before) || !sameAttachments(value, before) ||
      names(points[at]) !== names(points[at - 1]);
  });
}

/** The table of a value's changes, and their sparkline. */
function valueLines(changes: Tagged[]): string[] {
  const values = changes.map(({ value }) => value);
  const write = valueWriter(values);
  const line = sparkline(values, write);
  const table = commitLines(changes, values.map(write)).reverse();
  return line ? [...table, line] : table;
}

/** For each path that matched, its name and those of its changes that are shown. */
function seriesLines(
  points: Tagged[],
  isShown: (point: Point) => boolean,
): string[][] {
  const names = new Set(
    points.flatMap(({ matches }) => [...matches?.keys() ?? []]),
  );
  return [...names].flatMap((name) => {
    const changes = changesIn(
      points.map(({ matches, ...entry }) => ({
        ...entry,
        value: matches?.get(name),
      })),
    ).filter(isShown);
    return changes.length > 0
      ? [[paint("bold", name), ...valueLines(changes)]]
      : [];
  });
}

export default {
  summary: "List the commits, or those in which a value changed",
  details:
    "The newest comes first, and times are local. A date covers all of that local day.",
  args: {
    "<db>": "a database, or DB@ID to stop at that commit",
    "[path]": "the value to follow; a * follows several",
  },
  flags: [
    { spec: "-n, --last <count>", help: "show only the newest" },
    {
      spec: "--since <time>",
      help: "leave out what came before a date or a time",
    },
    {
      spec: "--until <time>",
      help: "leave out what came after a date or a time",
    },
    { spec: "--html <file>", help: "write a page that plots the value" },
    JSON_OUTPUT,
    LABELS,
    PLUGIN,
  ],
  examples: [
    "paramkit log history.db",
    "paramkit log lab.db 'qubits[name=q0].frequency' --html frequency.html",
  ],
  writes: (_, { html }) => ({ outputs: [html] }),
  async run([database, path], flags) {
    if (!/^[1-9]\d*$/.test(flags.last ?? "1")) {
      throw new UsageError(
        `Cannot read --last ${flags.last}: expected a count`,
      );
    }
    const newest = <T>(all: T[]) => all.slice(-Number(flags.last ?? Infinity));
    const isWithin = within(flags.since, flags.until);
    const { location, id } = await existingHistory(database, path);
    const history = await openStore(location, { readOnly: true });
    const slice = await sliceUpTo(history, id);
    let points: Tagged[];
    if (path === undefined) {
      const entries = await history.list(...slice);
      points = entries.map((entry) => ({ ...entry, value: undefined }));
    } else points = await pointsOf(history, path, slice);
    const tags = Map.groupBy(await tagsOf(history), ([, id]) => id);
    for (const point of points) {
      point.tags = tags.get(point.id)?.map(([name]) => name);
    }
    const changes = path === undefined ? points : changesIn(points);
    const shown = newest(changes.filter(isWithin));
    if (path !== undefined && changes.length === 0) {
      // No commit has the path, so the latest says which keys come near it.
      const commit = await loadCommit(location, id);
      selectAll(await treeFor(commit, { onWarning: warn }), path, true);
    }
    const first = flags.last === undefined ? 0 : shown[0]?.id;
    const isShown = (point: Point) => point.id >= first && isWithin(point);
    if (flags.html !== undefined) {
      const { historyHtml } = await import("../../../pages/history.ts");
      const plotted = path === undefined
        ? await pointsOf(history, "", slice)
        : points;
      const page = historyHtml(
        history.name,
        path ?? "",
        plotted.filter(isShown),
      );
      if (/\.(png|jpe?g|gif|webp|svg|pdf|eps)$/i.test(flags.html)) {
        warn(`${flags.html}: --html writes a web page, so name it with .html`);
      }
      await files().write(flags.html, new TextEncoder().encode(page));
      say(`Wrote ${flags.html}`);
    }
    if (flags.json) {
      return printJson(
        shown.toReversed().map(({ value, matches, tags, ...entry }) => ({
          ...entry,
          ...value && { value },
          ...matches && { matches },
          ...tags && { tags },
        })),
      );
    }
    if (points.length === 0) return say(`${history.name} has no commits`);
    if (shown.length === 0) return say("Nothing to list in that time");
    if (path === undefined) return printLines(commitLines(shown).reverse());
    const blocks = seriesLines(points, isShown);
    // A pipe first gets all matches as one list, which programs may rely on.
    if (blocks.length === 0 || !Deno.stdout.isTerminal()) {
      blocks.unshift(valueLines(shown));
      if (blocks.length > 1 && blocks[0].some((line) => line.includes("…"))) {
        say(
          "The first table has all matches in one list, cut short. " +
            "Each has its own table below, and --json gives them whole",
        );
      }
    }
    printLines(blocks.flatMap((lines, at) => at > 0 ? ["", ...lines] : lines));
  },
} satisfies Command<LogFlags>;
