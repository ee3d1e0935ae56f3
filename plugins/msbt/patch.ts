// An XMSBT patch has the shape of the file that it patches: texts by label.
import {
  keyText,
  Param,
  type PatchContext,
  placeOf,
  ValueError,
} from "../../lib/plugin/mod.ts";

/** How a warning says that the loader refuses a patch. */
export const SKIPS = "so ARCropolis would skip the whole file";

/** The labels and texts of a tree, which must hold nothing else. */
export function textsOf(root: Param): [string, Param][] {
  const stray = root.type === "struct"
    ? [...root].find(({ type }) => type !== "str")
    : root;
  if (stray) {
    throw new ValueError(
      `Cannot use the ${stray.type} at ${stray.path || "the root"} as game ` +
        "text: expected a struct with a text for each label",
      placeOf(stray),
    );
  }
  return root.entries().map(([key, text]) => [keyText(key), text]);
}

/** Labels that differ only in their numbers, as those of costumes do, are one series. */
const seriesOf = (label: string) => label.replace(/\d+/g, "0");

/** Whether two labels differ only by case, one character or a swap. Short ones never do. */
function isSlip(a: string, b: string): boolean {
  if (a.length < 4 || Math.abs(a.length - b.length) > 1) return false;
  [a, b] = [a.toLowerCase(), b.toLowerCase()];
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  const isSwap = a[at] === b[at + 1] && a[at + 1] === b[at];
  return [[1, 1], [0, 1], [1, 0], ...isSwap ? [[2, 2]] : []]
    .some(([i, j]) => a.slice(at + i) === b.slice(at + j));
}

/** Warns of the new labels that look like mistakes. Adding a label is otherwise normal. */
function warnOfNew(
  known: string[],
  patch: Param,
  context: PatchContext,
): void {
  const series = new Set(known.map(seriesOf));
  const odd = textsOf(patch).filter(([label]) => !series.has(seriesOf(label)));
  let slips = 0;
  for (const [label, text] of odd) {
    const near = known.find((one) => isSlip(label, one));
    if (near === undefined) continue;
    slips++;
    context.warn(
      () => `The base has no ${label}, so it was added. Did you mean ${near}?`,
      { at: text, group: "new labels are close to the base's" },
    );
  }
  if (slips > 0 || odd.length < patch.length) return;
  if (odd.length === 0 || known.length === 0) return;
  context.warn(
    () =>
      "The base has none of the patch's labels, so they were all added. It may be for another file",
    { at: patch, group: "patches change no text" },
  );
}

/** Replaces the texts of known labels, and appends the rest. */
export function apply(base: Param, patch: Param, context: PatchContext): void {
  const known = new Map(textsOf(base)), added: [string, Param][] = [];
  // The last use of a label wins.
  for (const [label, text] of new Map(textsOf(patch))) {
    const old = known.get(label);
    if (old) context.set(old, text);
    else added.push([label, text]);
  }
  if (added.length > 0) warnOfNew([...known.keys()], patch, context);
  for (const [label, text] of added) {
    base.add(label, Param.str(""));
    context.set(base.get(label), text);
  }
}

/** The texts that are new or changed. */
export function make(base: Param, edited: Param): Param {
  const before = new Map(textsOf(base)), after = new Map(textsOf(edited));
  for (const [label, text] of before) {
    if (after.has(label)) continue;
    throw new ValueError(
      `Cannot remove ${label} with an xmsbt patch, which only sets and adds texts`,
      placeOf(text),
    );
  }
  return Param.struct(
    [...after].filter(([label, text]) => !before.get(label)?.equals(text))
      .map(([label, text]) => [label, Param.str(String(text))] as const),
  );
}
