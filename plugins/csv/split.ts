// deno-lint-ignore-file no-import-prefix -- must resolve without a deno.json
import { Grid } from "./table/grid.ts";

const LF = 10, CR = 13;
const PIECE = 2 ** 16;

let Papa: typeof import("npm:papaparse@5.7.2").default;

/** Loads Papa Parse, which is slow to load and needed only for a text with quotes. */
export async function loadQuoteParser(): Promise<void> {
  Papa ??= (await import("npm:papaparse@5.7.2")).default;
}

/** What Papa Parse tells of each record. */
interface Step {
  data: [string[]];
  errors: { code: string; index: number }[];
  meta: { cursor: number };
}

/** The records of a text, up to the first fault if it has one. */
export interface Split {
  grid: Grid;
  fault?: { offset: number; reason: string };
}

/**
 * The text with every cell where it was, but in the one form that Papa Parse
 * reads: one kind of line end, and no padding before an opening quote.
 */
function evened(text: string, separator: string): string {
  // In pieces, since one replace of millions of line ends could fill the heap.
  let lines = "";
  for (let at = 0; at < text.length; at += PIECE) {
    lines += text.slice(at, at + PIECE).split("\r").join("\n");
  }
  if (!lines.includes(' "')) return lines;
  const mark = `\\u{${separator.codePointAt(0)!.toString(16)}}`;
  const quoted = `(?<=^|[\\n${mark}])( *)"([^"]*(?:""[^"]*){0,9999}")`;
  return lines.replace(new RegExp(quoted, "gu"), '"$1$2');
}

function countQuotes(text: string): number {
  let count = 0;
  for (let at = -1; (at = text.indexOf('"', at + 1)) >= 0;) count++;
  return count;
}

/** Finds the cells of a text with no quotes, without making a string of each. */
function splitBare(source: string, separator: string, from: number): Grid {
  const grid = new Grid(source, separator);
  const mark = separator.charCodeAt(0);
  let line = from, cell = from;
  for (let at = from; at <= source.length; at++) {
    const code = at < source.length ? source.charCodeAt(at) : LF;
    if (code === mark) {
      grid.addCell(cell);
      cell = at + 1;
    } else if (code === LF || code === CR) {
      if (at > line) {
        grid.addCell(cell);
        grid.endRecord(at);
      }
      line = cell = at + 1;
    }
  }
  return grid;
}

/** Finds the cells of a text, from the offset `from` on. */
export function split(source: string, separator: string, from = 0): Split {
  if (!source.includes('"', from)) {
    return { grid: splitBare(source, separator, from) };
  }
  const text = evened(source.slice(from), separator);
  const result: Split = { grid: new Grid(source, separator) };
  let start = 0;

  function step({ data: [cells], errors: [error], meta }: Step): void {
    if (error) {
      result.fault = {
        offset: from + error.index - 1,
        reason: error.code === "MissingQuotes"
          ? "its quote is never closed"
          : 'text follows its closing quote. A quote inside quotes is written ""',
      };
      return parser.abort();
    }
    if (start < text.length && text[start] !== "\n") {
      let at = start;
      for (const cell of cells) {
        result.grid.addCell(from + at);
        if (text[at] === '"') {
          at += countQuotes(cell) + 2 + cell.length;
          while (at < text.length && text[at] !== separator) {
            if (text[at] === "\n") break;
            at++;
          }
        } else at += cell.length;
        at++;
      }
      result.grid.endRecord(from + at - 1);
    }
    start = meta.cursor;
  }

  const parser = new Papa.Parser({
    delimiter: separator,
    newline: "\n",
    fastMode: false,
    step,
  });
  // The added line end lets padding follow the last closing quote.
  parser.parse(text + "\n");
  return result;
}
