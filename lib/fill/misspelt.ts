// Any name has a hash, so a misspelt one is stored and the game passes it over.
import { hash40, hashLabel, isHex, type Param, suggest } from "../tree/mod.ts";

/** How many of a column's hashes show whether it has labels. */
const SAMPLE = 50;
/** The longest name for which every slip is tried. */
const LONGEST = 100;
const LETTERS = [..."abcdefghijklmnopqrstuvwxyz_", ""];

const hasLabel = (hash: number) => !isHex(hashLabel(hash));

/** The labels that are one keystroke from a name. Another digit is no slip. */
function labelsNear(name: string): string[] {
  const tried = new Set<string>();
  for (let at = 0; at <= name.length && name.length <= LONGEST; at++) {
    const [head, tail] = [name.slice(0, at), name.slice(at)];
    for (const letter of LETTERS) tried.add(head + letter + tail);
    if (/^\d/.test(tail)) continue;
    for (const letter of LETTERS) tried.add(head + letter + tail.slice(1));
    tried.add(head + tail.slice(1, 2) + tail.slice(0, 1) + tail.slice(2));
  }
  return [...tried].map(hash40).filter(hasLabel).map(hashLabel);
}

/**
 * What to say if `cell` gave `next`, a hash with no label, where `column` has
 * hashes with labels. A new row may have a new name that is like no other.
 */
export function misspeltHash(
  cell: Param,
  next: Param,
  column: () => IteratorObject<Param, void>,
  isNewRow: boolean,
): string | undefined {
  if (next.type !== "hash" || cell.type !== "str") return;
  const [name, hash] = [`${cell}`, next.value as number];
  if (/^(0x|$)/i.test(name) || hasLabel(hash)) return;
  const hashes = () =>
    column().filter(({ type }) => type === "hash")
      .map(({ value }) => value as number);
  if (!hashes().take(SAMPLE).some(hasLabel)) return;
  const all = [...hashes()];
  const known = new Set(all);
  if (known.has(hash)) return;
  const near = labelsNear(name.toLowerCase());
  if (isNewRow && near.length === 0 && known.size * 2 > all.length) return;
  const labels = [...known].filter(hasLabel).map(hashLabel);
  return `${name} is not a known label, so it may be misspelt` +
    suggest(name, near.length > 0 ? near : labels);
}
