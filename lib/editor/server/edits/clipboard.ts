// Cells to and from a spreadsheet, as the tab-separated text that it uses.
import { namedPath } from "../../../diff/match/align.ts";
import { readLike, readScalar } from "../../../fill/assign.ts";
import { type Change, checkMisread } from "../../../fill/misread.ts";
import { decode, encode } from "../../../io/coding.ts";
import {
  aType,
  describe,
  isContainer,
  makeScalar,
  Misfit,
  Param,
  printWarning,
  refuse,
  type ScalarType,
  takesFraction,
  ValueError,
} from "../../../tree/mod.ts";
import type { Range } from "../../protocol.ts";
import { childrenIn } from "../address.ts";
import { cellsIn } from "../views/layout.ts";
import type { Scene } from "../views/scene.ts";
import { cellText } from "../views/sheet.ts";
import { noteName } from "../export/literal.ts";
import { blankReader, warnOfDoubt } from "./values.ts";

export async function copyCells(scene: Scene, range: Range): Promise<string> {
  const rows = cellsIn(scene.tree, scene.layout, range).map((cells) =>
    Param.struct(cells.map((node, at): [string, Param] => [
      `c${at}`,
      !node
        ? Param.null()
        : isContainer(node)
        ? Param.str(cellText(node))
        : node.clone(),
    ]))
  );
  const bytes = await encode(rows, { format: "tsv", onWarning() {} });
  return new TextDecoder().decode(bytes).replace(/^.*\r?\n|\r?\n$/g, "");
}

/** A quoted or a plain cell, and what ends it. A quoted one may hold line breaks. */
const CELL = /(?:("(?:[^"]|"")*")|([^\t\r\n]*))(\t|\r\n?|\n)/gy;

/** The text of each row's cells, as TSV would have it. */
function splitCells(text: string): string[][] {
  const rows: string[][] = [[]];
  const lines = /[\r\n]$/.test(text) ? text : `${text}\n`;
  for (const [, quoted, plain, end] of lines.matchAll(CELL)) {
    // A spreadsheet does not quote a cell that merely starts with a quote.
    rows.at(-1)!.push(
      quoted ?? (plain[0] === '"' ? `"${plain.replaceAll('"', '""')}"` : plain),
    );
    if (end !== "\t") rows.push([]);
  }
  return rows.slice(0, -1);
}

/** The values in pasted text. Each row has only the cells that its line has. */
async function readCells(text: string): Promise<Param[][]> {
  const rows = splitCells(text);
  const width = widthOf(rows);
  // The outer cells keep the reader from skipping blank cells, or a comment.
  const lines = rows.map((cells) =>
    `start\t${cells.join("\t")}${"\t".repeat(width - cells.length)}\tend\n`
  );
  const table = await decode(lines.join(""), {
    format: "tsv",
    file: "the clipboard",
    formatOptions: { header: "none", separator: "tab" },
    onWarning() {}, // They are about guessed types, and the targets give those.
  });
  return childrenIn(table)
    .map((row, at) => childrenIn(row).slice(1, 1 + rows[at].length));
}

function widthOf(rows: unknown[][]): number {
  return rows.reduce((width, { length }) => Math.max(width, length), 0);
}

function readInto(old: Param, cell: Param): Param | Misfit {
  if (isContainer(old)) {
    const isAsCopied = `${cell}` === cellText(old);
    return isAsCopied ? old : new Misfit(`it is ${aType(old.type)}`);
  }
  const number = old.type === "int" && readScalar(cell, "f64");
  if (takesFraction(old, number)) return Param.f64(number);
  const value = readLike(cell, old, true);
  return value instanceof Misfit
    ? value
    : makeScalar(old.type as ScalarType, value);
}

/** Each node that a paste changes, with its new value. One cell fills the range. */
export async function pastedValues(
  { tree, layout }: Scene,
  range: Range,
  text: string,
): Promise<[Param, Param][]> {
  const rows = await readCells(text);
  const [height, width] = [rows.length, widthOf(rows)];
  const isOne = height === 1 && width === 1;
  const block = isOne ? range : {
    ...range,
    bottom: range.top + height - 1,
    right: range.left + width - 1,
  };
  if (
    block.bottom >= layout.rows.length || block.right >= layout.columns.length
  ) {
    throw new ValueError(
      `Cannot paste ${height} by ${width} cells here: they run past the last ` +
        (block.bottom >= layout.rows.length ? "row" : "column"),
    );
  }
  const changes: Change[] = [];
  const readBlank = blankReader(tree);
  for (const [row, nodes] of cellsIn(tree, layout, block).entries()) {
    for (const [column, old] of nodes.entries()) {
      const cell = isOne ? rows[0][0] : rows[row][column];
      const isBlank = !old || old.type === "null";
      if (!cell || (isBlank && (cell.type === "null" || cell.value === ""))) {
        continue;
      }
      if (!old) {
        const name = layout.columns[block.left + column];
        throw new ValueError(
          `Cannot paste ${describe(cell.value)}: its row has no ${name}`,
        );
      }
      const next = isBlank
        ? await readBlank(old, `${cell}`)
        : readInto(old, cell);
      if (next instanceof Misfit) {
        throw refuse(old, "set", next.reason, ` to ${describe(cell.value)}`);
      }
      if (next.equals(old)) continue;
      noteName(next, `${cell}`);
      warnOfDoubt(old, next, cell);
      changes.push({ cell, column, old, next, path: () => namedPath(old) });
    }
  }
  checkMisread(changes, printWarning);
  return changes.map(({ old, next }) => [old, next]);
}
