import {
  describe,
  FormatError,
  hash40,
  HASH_END,
  hashHex,
  type Labels,
} from "../tree/mod.ts";

/** A row's hash, its separator, and all that follows. */
const ROW = /^\s*"?(0x[0-9a-f]+)"? *([,;\t])(.*)$/is;
const TURNED = /^("[^"]*"|[^,;\t]*)([,;\t]) *"?(0x[0-9a-f]+)"?[\s,;]*$/i;
const QUOTED = /^"([^"]*(?:""[^"]*){0,99})"/;
/** A label that runs into another row, as when one is appended with no line break. */
const JOINED = /^[^,;\t]*(0x[0-9a-f]{10})[,;\t] *[^\s,;]/i;
/** A blank line, a spreadsheet's blank row, or a comment. */
const SKIPPED = /^[\s,;"]*$|^\s*(#|\/\/)/;
/** How many lines that hold anything may stand above the first row. */
const HEADINGS = 5;

/**
 * Lines that start exactly as those of ParamLabels.csv do. The digits are spelt
 * out, which runs faster, and the repeat is bounded to spare the stack.
 */
const USUAL_LINES = new RegExp(
  `(?:0x${"[0-9a-f]".repeat(10)},(?![^\\S\\r\\n]|")[^\\r\\n,]*` +
    `(?:,(?<!0x[0-9a-f]{10},)[^\\r\\n]*)?(?:\\r?\\n|$)){1,256}`,
  "y",
);
/** The length of `0x` and ten digits. */
const HEX = 12;

/** After this many searches of the text, an index pays for itself. */
const SEARCHES = 32;
const BUCKET_BITS = 17;

/** Takes a warning about a line of a label file. */
type Warn = (message: string, place: { file?: string; line: number }) => void;

/** The label at the start of some text, which further cells may follow. */
function labelIn(rest: string, separator: string): string {
  const text = rest.trimStart();
  const quoted = text[0] === '"' && QUOTED.exec(text);
  if (quoted) return quoted[1].replaceAll('""', '"');
  const end = rest.indexOf(separator);
  return (end < 0 ? rest : rest.slice(0, end)).trim();
}

/** Matches a row that has its name before its hash, and gives the groups of `ROW`. */
function turned(line: string): string[] | undefined {
  const row = !SKIPPED.test(line) && TURNED.exec(line);
  return row ? [line, row[3], row[2], row[1]] : undefined;
}

/** Whether text is all usual lines, but for blank ones at its end. */
function isUsual(text: string): boolean {
  let end = USUAL_LINES.lastIndex = 0;
  while (USUAL_LINES.test(text)) end = USUAL_LINES.lastIndex;
  return end > 0 && text.slice(end).trim() === "";
}

/**
 * The names in a file that has one to a line, and no hashes. A .csv is never such
 * a file, so that a table of one column is not taken for labels.
 */
function namesIn(lines: string[], file = ""): string[] | undefined {
  if (/\.csv$/i.test(file)) return undefined;
  const isName = (line: string) => /^\s*(?!0x)[\w./+@#()-]+\s*$/i.test(line);
  if (!lines.every((line) => SKIPPED.test(line) || isName(line))) return;
  return lines.filter((line) => !SKIPPED.test(line)).map((one) => one.trim());
}

/** Calls `add` for each row of a file in any of the accepted forms. */
export function readRows(
  text: string,
  file: string | undefined,
  add: (hash: number, label: string) => void,
  warn?: Warn,
): void {
  const headings = new Set<string>();
  let hasRows = false;
  const lines = text.split(/\r\n?|\n/);
  const names = namesIn(lines, file);
  if (names) return names.forEach((name) => add(hash40(name), name));
  lines.forEach((line, at) => {
    const row = ROW.exec(line) ?? turned(line);
    if (!row && (SKIPPED.test(line) || headings.has(line))) return;
    if (!row && !hasRows && !/0x[0-9a-f]{2}/i.test(line)) {
      if (headings.add(line).size <= HEADINGS) return;
    }
    const hash = Number(row?.[1]);
    if (!row || hash >= HASH_END) {
      throw new FormatError(
        `Cannot read the label ${describe(line)}: expected 0x, up to 10 hex ` +
          `digits, a comma and a name`,
        { file, line: at + 1 },
      );
    }
    hasRows = true;
    const joined = JOINED.exec(row[3]);
    if (joined) {
      warn?.(
        `Two labels are joined on one line. Start a new line before ${
          joined[1]
        }`,
        { file, line: at + 1 },
      );
    }
    add(hash, labelIn(row[3], row[2]));
  });
  if (!hasRows && headings.size > 0) {
    throw new FormatError(
      "Cannot read labels: expected lines such as 0x054ff4f23f,dummy",
      { file, line: 1 },
    );
  }
}

/** Reads every row. A later one evicts any with the same hash or label. */
export function indexLabels(text: string, file?: string, warn?: Warn): Labels {
  const labels = new Map<number, string>();
  const hashes = new Map<string, number>();
  readRows(text, file, (hash, label) => {
    const [oldLabel, oldHash] = [labels.get(hash), hashes.get(label)];
    if (oldLabel !== undefined) hashes.delete(oldLabel);
    if (oldHash !== undefined) labels.delete(oldHash);
    labels.set(hash, label);
    hashes.set(label, hash);
  }, warn);
  return { labelOf: (hash) => labels.get(hash), hashOf: (l) => hashes.get(l) };
}

/** Gives the offset of the last row that has some text in one cell, or -1. */
type Finder = (cell: string) => number;

/** A hash table of rows. It keeps no strings, so it is made far sooner than a Map. */
function indexRows(text: string, cellAt: (row: number) => string): Finder {
  const bucketOf = (cell: string) => {
    let code = 0;
    for (let at = 0; at < cell.length; at++) {
      code = Math.imul(code ^ cell.charCodeAt(at), 0x9e3779b1);
    }
    return code >>> (32 - BUCKET_BITS);
  };
  const last = new Int32Array(2 ** BUCKET_BITS).fill(-1);
  const rows: number[] = [], earlier: number[] = [];
  for (
    let row = 0;
    text[row] === "0";
    row = text.indexOf("\n", row) + 1 || -1
  ) {
    const bucket = bucketOf(cellAt(row));
    earlier.push(last[bucket]);
    last[bucket] = rows.push(row) - 1;
  }
  return (cell) => {
    let at = last[bucketOf(cell)];
    while (at >= 0 && cellAt(rows[at]) !== cell) at = earlier[at];
    return rows[at] ?? -1;
  };
}

/** Finds labels in usual lines. The text is searched a few times, and then indexed. */
export function searchLabels(text: string, searches = SEARCHES): Labels {
  const hexAt = (row: number) => text.slice(row, row + HEX);

  function labelAt(row: number): string {
    const end = text.indexOf("\n", row);
    return labelIn(text.slice(row + HEX + 1, end < 0 ? undefined : end), ",");
  }

  /** A finder for the cell that follows `prefix` at `offset` in each row. */
  function finder(
    cellAt: typeof hexAt,
    prefix: string,
    offset: number,
  ): Finder {
    let [index, left] = [undefined as Finder | undefined, searches];
    return (cell) => {
      if (left-- <= 0) return (index ??= indexRows(text, cellAt))(cell);
      let found = -1;
      for (
        let at = offset - 1;
        (at = text.indexOf(prefix + cell, at + 1)) >= 0;
      ) {
        const row = at - offset;
        if ((row === 0 || text[row - 1] === "\n") && cellAt(row) === cell) {
          found = row;
        }
      }
      return found;
    };
  }

  const [withHex, withLabel] = [
    finder(hexAt, "", 0),
    finder(labelAt, ",", HEX),
  ];
  // A row counts only if no later one has its hash or its label.
  return {
    labelOf(hash) {
      const row = withHex(hashHex(hash));
      return row >= 0 && withLabel(labelAt(row)) === row
        ? labelAt(row)
        : undefined;
    },
    hashOf(label) {
      const row = withLabel(label);
      return row >= 0 && withHex(hexAt(row)) === row
        ? Number(hexAt(row))
        : undefined;
    },
  };
}

/**
 * The labels in a file's text. Most commands want a handful out of some 90,000,
 * so a file in the usual form is checked whole, and then searched as text.
 */
export function readLabels(text: string, file?: string, warn?: Warn): Labels {
  return isUsual(text) ? searchLabels(text) : indexLabels(text, file, warn);
}
