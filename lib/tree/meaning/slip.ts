import type { Key } from "../types.ts";
import { hash40, hashLabel, isHex } from "../values/hash.ts";

const LETTERS = "abcdefghijklmnopqrstuvwxyz_";
/** Letters that tell the members of a family apart, as in `posx` and `posy`. */
const SERIES = ["xyzw", "abcd", "iq", "lr", "uv", "rgb"];
/** The longest name for which every typo is tried. */
const LONGEST = 100;

const squeezed = (name: string): string =>
  name.toLowerCase().replace(/(?<!\d)[-_ ]|[-_ ](?!\d)/g, "");
const snakeCase = (name: string): string =>
  name.replace(/(?<=[a-z\d])(?=[A-Z])|[- ]/g, "_").toLowerCase();

/** Whether two words are one wrong, missing or swapped letter apart. */
function isMistyped(a: string, b: string): boolean {
  if (a.length < b.length) [a, b] = [b, a];
  if (a.length - b.length > 1 || a.length < 3) return false;
  let at = 0;
  while (at < b.length && a[at] === b[at]) at++;
  if (/\d/.test(a[at])) return false;
  if (a.length > b.length) {
    return a.slice(at + 1) === b.slice(at) && a.length > (at === 0 ? 4 : 3);
  }
  if (/\d/.test(b[at])) return false;
  if (a.slice(at + 1) !== b.slice(at + 1)) {
    return a[at] === b[at + 1] && a[at + 1] === b[at] &&
      a.slice(at + 2) === b.slice(at + 2);
  }
  const isSeries = at === a.length - 1 &&
    SERIES.some((series) => series.includes(a[at]) && series.includes(b[at]));
  // Another first letter makes another word: weight and height.
  return at > 0 && a.length > 3 && !isSeries;
}

/** Whether a name differs from another only in style, or by one mistyped word. */
function isSlip(name: string, known: string): boolean {
  if (name === known || Math.abs(name.length - known.length) > 4) return false;
  if (squeezed(name) === squeezed(known)) {
    return name.length > 1 && name[0] !== "_" && known[0] !== "_";
  }
  const [ours, theirs] = [name, known].map((n) => snakeCase(n).split("_"));
  if (ours.length !== theirs.length) return false;
  const unlike = [...ours.keys()].filter((at) => ours[at] !== theirs[at]);
  return unlike.length === 1 && isMistyped(ours[unlike[0]], theirs[unlike[0]]);
}

/** The names one keystroke from a name, by hash. A changed digit is not a typo. */
export function respellings(name: string): Map<number, string> {
  const word = snakeCase(name);
  const names = [word];
  for (let at = 0; at <= word.length && word.length <= LONGEST; at++) {
    const [head, tail] = [word.slice(0, at), word.slice(at)];
    for (const letter of LETTERS) names.push(head + letter + tail);
    if (/^\d/.test(tail)) continue;
    names.push(head + tail.slice(1));
    if (tail.length > 1) names.push(head + tail[1] + tail[0] + tail.slice(2));
    for (const letter of LETTERS) names.push(head + letter + tail.slice(1));
  }
  return new Map(names.map((each) => [hash40(each), each]));
}

/**
 * The one of `known` for which a new key looks like a typo. A hash needs no
 * label for this. A key that continues a series, such as q3, is not one.
 */
export function slipFor(key: Key, known: Iterable<Key>): string | undefined {
  const name = typeof key === "number" ? hashLabel(key) : key;
  if (isHex(name) || name.length > LONGEST) return undefined;
  let near: Map<number, string> | undefined;
  for (const other of known) {
    let text = typeof other === "number" ? hashLabel(other) : other;
    if (typeof other === "number" && isHex(text)) {
      text = (near ??= respellings(name)).get(other) ?? name;
    }
    if (isSlip(name, text)) return text;
  }
}
