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
/** A blank line, a spreadsheet's blank row, or a comment. */
const SKIPPED = /^[\s,;"]*$|^\s*(#|\/\/)/;
/** How many lines that hold anything may stand above the first row. */
const HEADINGS = 5;

/**
 * Lines that start exactly as those of ParamLabels.csv do. The digits are spelt
 * out, which runs faster, and the repeat is bounded to spare the stack.
 */
const USUAL_LINES = new RegExp(
  `(?:0x${
    "[0-9a-f]".repeat(10)
  },(?![^\\S\\r\\n]|")[^\\r\\n]*(?:\\r?\\n|$)){1,256}`,
  "y",
);
/** The length of `0x` and ten digits. */
const HEX = 12;

/** After this many searches of the text, an index pays for itself. */
const SEARCHES = 32;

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
export function indexLabels(text: string, file?: string): Labels {
  const labels = new Map<number, string>();
  const hashes = new Map<string, number>();
  readRows(text, file, (hash, label) => {
    const [oldLabel, oldHash] = [labels.get(hash), hashes.get(label)];
    if (oldLabel !== undefined) hashes.delete(oldLabel);
    if (oldHash !== undefined) labels.delete(oldHash);
    labels.set(hash, label);
    hashes.set(label, hash);
  });
  return { labelOf: (hash) => labels.get(hash), hashOf: (l) => hashes.get(l) };
}

/** Finds labels in usual lines by searching the text. A row is known by its offset. */
export function searchLabels(text: string): Labels {
  const startsLine = (at: number) => at === 0 || text[at - 1] === "\n";

  function labelAt(row: number): string {
    const end = text.indexOf("\n", row);
    return labelIn(text.slice(row + HEX + 1, end < 0 ? undefined : end), ",");
  }

  /** The last row from `from` on that has `needle` at `offset`, or -1. */
  function lastRow(
    needle: string,
    offset: number,
    from: number,
    test: (row: number) => boolean = () => true,
  ): number {
    let found = -1;
    for (
      let at = from + offset - 1;
      (at = text.indexOf(needle, at + 1)) >= 0;
    ) {
      if (startsLine(at - offset) && test(at - offset)) found = at - offset;
    }
    return found;
  }

  const withHex = (hex: string, from: number) => lastRow(hex, 0, from);
  const withLabel = (label: string, from: number) =>
    lastRow(`,${label}`, HEX, from, (row) => labelAt(row) === label);

  return {
    labelOf(hash) {
      const row = withHex(hashHex(hash), 0);
      const label = row < 0 ? undefined : labelAt(row);
      return row >= 0 && withLabel(label!, row + 1) < 0 ? label : undefined;
    },
    hashOf(label) {
      const row = withLabel(label, 0);
      const hex = text.slice(row, row + HEX);
      return row >= 0 && withHex(hex, row + 1) < 0 ? Number(hex) : undefined;
    },
  };
}

/**
 * The labels in a file's text. Most commands want a handful out of some 90,000,
 * so a file in the usual form is checked whole, and then searched as text.
 */
export function readLabels(text: string, file?: string): Labels {
  if (!isUsual(text)) return indexLabels(text, file);
  let labels = searchLabels(text);
  let searches = 0;
  const best = () =>
    ++searches === SEARCHES ? labels = indexLabels(text, file) : labels;
  return {
    labelOf: (hash) => best().labelOf(hash),
    hashOf: (label) => best().hashOf(label),
  };
}
