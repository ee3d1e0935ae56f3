// Reads the table that fills a list, column by column.
import { isContainer, type ParamContainer } from "../tree/mod.ts";
import { isEmpty } from "./cells.ts";
import { itemsOf, membersOf } from "./column.ts";
import { Shape } from "./shape.ts";

/** The columns of a table. Rows that a script has edited need not be alike. */
export interface Header {
  /** Its members are the columns. */
  top: Shape;
  /** The first cell of each column, and the first that holds anything, in reading order. */
  firsts: { name: Shape; row: number }[];
}

/** The columns of a list, or nothing unless every row is a struct of scalars. */
export function readHeader(source: ParamContainer): Header | undefined {
  const header: Header = { top: new Shape(), firsts: [] };
  const filled = new Set<Shape>();
  let row = -1;
  for (const struct of itemsOf(source)) {
    row++;
    if (struct.type !== "struct") return undefined;
    const { nodes, keys = [] } = membersOf(struct as ParamContainer);
    const names = header.top.shapesOf(keys);
    for (let at = 0; at < nodes.length; at++) {
      const cell = nodes[at], name = names[at];
      if (isContainer(cell)) return undefined;
      name.scalars.set(row, cell);
      const isFirstFilled = !filled.has(name) && !isEmpty(cell);
      if (isFirstFilled) filled.add(name);
      if (name.count++ === 0 || isFirstFilled) {
        header.firsts.push({ name, row });
      }
    }
  }
  return header;
}
