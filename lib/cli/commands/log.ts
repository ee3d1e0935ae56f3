import { numberOf } from "../../diff/summary.ts";
import { sameAttachments } from "../../history/files/attachment.ts";
import { mustFind, sliceOf } from "../../history/commits.ts";
import type { History } from "../../history/history.ts";
import { openStore } from "../../history/open.ts";
import { loadCommit, treeFor } from "../../history/read_commit.ts";
import { type Point, pointsOf } from "../../history/series.ts";
import { files } from "../../io/files.ts";
import type { CommitEntry } from "../../plugin/store.ts";
import {
  isContainer,
  type Param,
  type Quantity,
  quote,
  selectAll,
  shownText,
} from "../../tree/mod.ts";
import { type Command, UsageError } from "../command.ts";
import { splitId } from "../input.ts";
import { printJson, shownJson } from "../json_output.ts";
import {
  JSON_OUTPUT,
  LABELS,
  PLUGIN,
  type SharedFlags,
} from "../flags/shared.ts";
import { paint, printLines, say, warn } from "../terminal.ts";

interface LogFlags extends SharedFlags {
  html?: string;
  last?: string;
}

const BARS = "▁▂▃▄▅▆▇█";
const MOST_BARS = 60;
const VALUE_WIDTH = 40;

/** Bars for numbers, oldest first, with the least and the greatest. */
export function sparkline(
  nodes: readonly (Param | undefined)[],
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
  return `${bars.join("")}  min ${drawn[0]}, max ${drawn.at(-1)}`;
}

function valueText(node: Param | undefined): string {
  if (!node) return "(absent)";
  const text = isContainer(node)
    ? shownJson(node)
    : node.type === "str"
    ? quote(String(node))
    : shownText(node);
  const isLong = text.length > VALUE_WIDTH && /list|struct|str/.test(node.type);
  return isLong ? text.slice(0, VALUE_WIDTH - 1) + "…" : text;
}

/** One line for each commit, newest first, with a column of values if given. */
function table(entries: readonly CommitEntry[], values?: string[]): string[] {
  const idWidth = String(entries.at(-1)?.id).length;
  const width = values?.reduce((most, text) => Math.max(most, text.length), 0);
  const zone = Temporal.Now.timeZoneId();
  return entries.map(({ id, message, timestamp }, at) => {
    const time = timestamp.toZonedDateTimeISO(zone).toPlainDateTime()
      .toString({ smallestUnit: "second" }).replace("T", " ");
    const [first, ...more] = message.trimEnd().split(/\r\n?|\n/);
    return [
      paint("yellow", String(id).padStart(idWidth)),
      paint("dim", time),
      ...values ? [paint("cyan", values[at].padEnd(width!))] : [],
      more.length > 0 ? `${first} …` : first,
    ].join("  ").trimEnd();
  }).reverse();
}

function changesIn(points: Point[]): Point[] {
  const names = (point: Point) => [...point.matches?.keys() ?? []].join("\n");
  return points.filter(({ value }, at) => {
    const before = points[at - 1]?.value;
    if (!value || !before) return value !== before;
    return !value.equals(before) || !sameAttachments(value, before) ||
      names(points[at]) !== names(points[at - 1]);
  });
}

/** The table of a value's changes, and their sparkline. */
function valueLines(changes: Point[]): string[] {
  const values = changes.map(({ value }) => value);
  const line = sparkline(values);
  return [...table(changes, values.map(valueText)), ...line ? [line] : []];
}

/** For each path that matched, its name and its changes from commit `first` on. */
function seriesLines(points: Point[], first: number): string[][] {
  const names = new Set(
    points.flatMap(({ matches }) => [...matches?.keys() ?? []]),
  );
  return [...names].flatMap((name) => {
    const changes = changesIn(
      points.map(({ matches, ...entry }) => ({
        ...entry,
        value: matches?.get(name),
      })),
    ).filter(({ id }) => id >= first);
    return changes.length > 0
      ? [[paint("bold", name), ...valueLines(changes)]]
      : [];
  });
}

/** The positions of the commits up to one, or of all. */
async function upTo(history: History, id?: number): Promise<[number, number]> {
  if (id === undefined) return await sliceOf(history, 0, undefined);
  await mustFind(history, id, (id) => history.entry(id));
  const entries = await history.list(0, Math.max(id, 1));
  return [0, entries.filter((entry) => entry.id <= id).length];
}

export default {
  summary: "List the commits, or those in which a value changed",
  details: "The newest comes first, and times are local.",
  args: {
    "<db>": "a database, or DB@ID to stop at that commit",
    "[path]": "the value to follow, or with * several",
  },
  flags: [
    { spec: "-n, --last <count>", help: "show only the newest" },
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
    const { location, id } = splitId(database);
    const history = await openStore(location, { readOnly: true });
    const slice = await upTo(history, id);
    let points: Point[];
    if (path === undefined) {
      const entries = await history.list(...slice);
      points = entries.map((entry) => ({ ...entry, value: undefined }));
    } else points = await pointsOf(history, path, slice);
    const shown = newest(path === undefined ? points : changesIn(points));
    if (path !== undefined && shown.length === 0) {
      // No commit has the path, so the latest says which keys come near it.
      const commit = await loadCommit(location, id);
      selectAll(await treeFor(commit, { onWarning: warn }), path, true);
    }
    const first = flags.last === undefined ? 0 : shown[0]?.id;
    if (flags.html !== undefined) {
      const { historyHtml } = await import("../../pages/history.ts");
      const plotted = path === undefined
        ? await pointsOf(history, "", slice)
        : points;
      const page = historyHtml(
        history.name,
        path ?? "",
        plotted.filter(({ id }) => id >= first),
      );
      await files().write(flags.html, new TextEncoder().encode(page));
      say(`Wrote ${flags.html}`);
    }
    if (flags.json) {
      return printJson(
        shown.toReversed().map(({ value, matches, ...entry }) => ({
          ...entry,
          ...value && { value },
          ...matches && { matches },
        })),
      );
    }
    if (points.length === 0) return say(`${history.name} has no commits`);
    if (path === undefined) return printLines(table(shown));
    const blocks = seriesLines(points, first);
    // Programs read the list of all matches from a pipe. People need only the names.
    if (blocks.length === 0 || !Deno.stdout.isTerminal()) {
      blocks.unshift(valueLines(shown));
    }
    printLines(blocks.flatMap((lines, at) => at > 0 ? ["", ...lines] : lines));
  },
} satisfies Command<LogFlags>;
