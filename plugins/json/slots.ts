import type { JsonDocument } from "./document.ts";
import { OBJECT, STRIDE } from "./scan.ts";

/** One member of a container, with the white space and comments that go with it. */
export interface Slot {
  /** The token of the value. */
  at: number;
  /** The key, in an object. */
  key: string;
  /** The lines above the member, and its indent. */
  lead: string;
  /** The key as it is spelt, and its colon. */
  label: string;
  /** What stands between the value and its comma. */
  tail: string;
  /** What follows on the same line, such as a comment. */
  trail: string;
}

/** The text of a container, cut so that members can be moved with their comments. */
export interface Slots {
  /** What follows the opening bracket on its line. */
  head: string;
  slots: Slot[];
  /** What stands before the closing bracket. */
  foot: string;
  /** Whether the last member has a comma too. */
  lastComma: boolean;
}

const PIECE = /\/\/[^\r\n]*|\/\*[^]*?\*\/|[,\r\n]/g;

/** The first of some characters in the gap between members, outside comments. */
function find(gap: string, chars: string): number {
  for (const piece of gap.matchAll(PIECE)) {
    if (piece[0].length === 1 && chars.includes(piece[0])) return piece.index;
  }
  return -1;
}

/** Cuts the text of the container at `at` into its members. */
export function cut(document: JsonDocument, at: number): Slots {
  const { text } = document;
  const isObject = document.tape[at] === OBJECT;
  const result: Slots = { head: "", slots: [], foot: "", lastComma: false };
  let from = document.start(at) + 1;

  /** Gives the last member its share of the gap up to `to`, and returns the rest. */
  function share(to: number): string {
    let gap = text.slice(from, to);
    const last = result.slots.at(-1);
    const comma = find(gap, ",");
    result.lastComma = comma >= 0;
    if (comma >= 0) {
      [last!.tail, gap] = [gap.slice(0, comma), gap.slice(comma + 1)];
    }
    const lineEnd = Math.max(0, find(gap, "\r\n"));
    if (last) last.trail = gap.slice(0, lineEnd);
    else result.head = gap.slice(0, lineEnd);
    return gap.slice(lineEnd);
  }

  for (const child of document.children(at)) {
    const start = document.start(isObject ? child - STRIDE : child);
    const lead = share(start);
    const key = isObject ? document.value(child - STRIDE) as string : "";
    const label = text.slice(start, document.start(child));
    result.slots.push({ at: child, key, lead, label, tail: "", trail: "" });
    from = document.end(child);
  }
  result.foot = share(document.end(at) - 1);
  return result;
}
