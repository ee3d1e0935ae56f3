import {
  describe,
  FormatError,
  HASH_END,
  hashHex,
  type Labels,
} from "../tree/mod.ts";

/** Finds a line that is not exactly as ParamLabels.csv writes its lines. */
const ODD_LINE = /\n(?!0x[0-9a-f]{10},(?:[^\s,"](?:[^\n\r,"]*[^\s,"])?)?\n|$)/;
const ROW =
  /^\s*"?(0x[0-9a-f]+)"?\s*([,;\t])[ ]*(?:"((?:[^"]|"")*)"|(.*?))\s*(?:\2.*)?$/i;

/** After this many searches of the text, an index pays for itself. */
const SEARCHES = 48;

/** Reads every row. A later one evicts any with the same hash or label. */
export function indexLabels(text: string, file?: string): Labels {
  const labels = new Map<number, string>();
  const hashes = new Map<string, number>();
  text.split(/\r\n?|\n/).forEach((line, at) => {
    const row = ROW.exec(line);
    const isHeading = labels.size === 0 && at < 5 && !/0x/i.test(line);
    if (!row && (isHeading || /^[\s,;"]*$/.test(line))) return;
    const hash = Number(row?.[1]);
    if (!row || hash >= HASH_END) {
      throw new FormatError(
        `Cannot read the label ${describe(line)}: expected 0x, up to 10 hex ` +
          `digits, a comma and a name`,
        { file, line: at + 1 },
      );
    }
    const label = row[3]?.replaceAll('""', '"') ?? row[4];
    if (labels.has(hash)) hashes.delete(labels.get(hash)!);
    if (hashes.has(label)) labels.delete(hashes.get(label)!);
    labels.set(hash, label);
    hashes.set(label, hash);
  });
  if (labels.size === 0 && text.trim() !== "") {
    throw new FormatError(
      "Cannot read labels: expected lines such as 0x054ff4f23f,dummy",
      { file, line: 1 },
    );
  }
  return { labelOf: (hash) => labels.get(hash), hashOf: (l) => hashes.get(l) };
}

/**
 * The labels in a file's text. Most commands want a handful out of some 90,000,
 * so a file in the usual form is checked whole, and then searched as text.
 */
export function readLabels(text: string, file?: string): Labels {
  const lines = `\n${text}${text.endsWith("\n") ? "" : "\n"}`;
  if (ODD_LINE.test(lines)) return indexLabels(text, file);
  let index: Labels | undefined;
  let searches = 0;

  function last(needle: string): number {
    let found = -1;
    for (let at; (at = lines.indexOf(needle, found + 1)) >= 0;) found = at;
    return found;
  }
  // Each gives the offset of the row's comma.
  const rowOfHash = (hex: string) => last(`${hex},`) + hex.length;
  const rowOfLabel = (label: string) => last(`,${label}\n`);
  const indexed = () =>
    index ??= ++searches > SEARCHES ? indexLabels(text, file) : undefined;

  return {
    labelOf(hash) {
      if (indexed()) return index!.labelOf(hash);
      const comma = rowOfHash(hashHex(hash));
      if (comma < 13) return undefined;
      const label = lines.slice(comma + 1, lines.indexOf("\n", comma));
      return lines.includes(`,${label}\n`, comma + 1) ? undefined : label;
    },
    hashOf(label) {
      if (indexed()) return index!.hashOf(label);
      const comma = label.includes("\n") ? -1 : rowOfLabel(label);
      if (comma < 0) return undefined;
      const hex = lines.slice(comma - 12, comma);
      return lines.includes(`${hex},`, comma) ? undefined : Number(hex);
    },
  };
}
