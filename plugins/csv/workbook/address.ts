export const [MAX_ROWS, MAX_COLUMNS] = [1_048_576, 16_384];

/** The letters of a column, of which A is 1. */
export function lettersOf(column: number): string {
  if (column === 0) return "";
  return lettersOf(Math.floor((column - 1) / 26)) +
    String.fromCharCode(65 + (column - 1) % 26);
}

/** The column of an address such as `B7`. */
export function columnOf(address: string): number {
  let column = 0;
  for (let at = 0; address[at] >= "A" && address[at] <= "Z"; at++) {
    column = column * 26 + address.charCodeAt(at) - 64;
  }
  return column;
}

/** A formula in R1C1 notation, in which it is the same wherever it is filled to. */
export function relative(formula: string, row: number, column: number): string {
  const step = (fixed: string, to: number, from: number) =>
    fixed ? to : to === from ? "" : `[${to - from}]`;
  return formula.replace(
    /"[^"]*"|'[^']*'|(?<![\w.])(\$?)([A-Z]{1,3})(\$?)(\d+)(?![\w(!])/g,
    (all, fixedColumn, letters, fixedRow, digits) =>
      letters
        ? `R${step(fixedRow, +digits, row)}C${
          step(fixedColumn, columnOf(letters), column)
        }`
        : all,
  );
}

/** The cells from one corner to another. */
export interface Range {
  top: number;
  left: number;
  bottom: number;
  right: number;
}

/** Reads a range such as `B7:C9`, or one cell. */
export function rangeOf(text = ""): Range {
  const [from, to = from] = text.replaceAll("$", "").split(":");
  const row = (address: string) => Number(address.replace(/^[A-Z]+/, ""));
  return {
    top: row(from),
    left: columnOf(from),
    bottom: row(to),
    right: columnOf(to),
  };
}
