// An XMSBT patch has the shape of the file that it patches: texts by label.
import {
  keyText,
  Param,
  type PatchContext,
  placeOf,
  ValueError,
} from "../../lib/plugin/mod.ts";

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

/** Replaces the texts of known labels, and appends the rest. */
export function apply(base: Param, patch: Param, context: PatchContext): void {
  const known = new Map(textsOf(base)), added: [string, Param][] = [];
  // The last use of a label wins.
  for (const [label, text] of new Map(textsOf(patch))) {
    const old = known.get(label);
    if (old) context.set(old, text);
    else added.push([label, text]);
  }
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
