// The columns that log, blame and tag share.
import { rounder } from "../../diff/rounding.ts";
import { localText } from "../../history/names/times.ts";
import type { CommitEntry } from "../../plugin/store.ts";
import { isContainer, type Param, scalarText } from "../../tree/mod.ts";
import { shownJson } from "./json_output.ts";
import { paint } from "./terminal.ts";

const VALUE_WIDTH = 40;

function exactText(node: Param): string {
  const text = isContainer(node) ? shownJson(node) : scalarText(node);
  const isLong = text.length > VALUE_WIDTH && /list|struct|str/.test(node.type);
  return isLong ? text.slice(0, VALUE_WIDTH - 1) + "…" : text;
}

/** Gives the text of each of some values: rounded on a terminal, exact in a pipe. */
export function valueWriter(
  nodes: readonly (Param | undefined)[],
): (node: Param | undefined) => string {
  const write = Deno.stdout.isTerminal()
    ? rounder(nodes, exactText)
    : exactText;
  return (node) => node ? write(node) : "(absent)";
}

/** A line for each commit: its id, its time, any other columns, and its message. */
export function commitLines(
  entries: readonly (CommitEntry & { tags?: string[] })[],
  ...columns: string[][]
): string[] {
  const widest = (texts: string[]) =>
    texts.reduce((most, text) => Math.max(most, text.length), 0);
  const idWidth = widest(entries.map(({ id }) => String(id)));
  const widths = columns.map(widest);
  const zone = Temporal.Now.timeZoneId();
  return entries.map(({ id, message, timestamp, tags }, at) => {
    const [first, ...more] = message.trimEnd().split(/\r\n?|\n/);
    return [
      paint("yellow", String(id).padStart(idWidth)),
      paint("dim", localText(timestamp, zone)),
      ...columns.map((texts, n) => paint("cyan", texts[at].padEnd(widths[n]))),
      more.length > 0 ? `${first} …` : first,
      ...tags ? [paint("yellow", `(tag: ${tags.join(", ")})`)] : [],
    ].join("  ").trimEnd();
  });
}
