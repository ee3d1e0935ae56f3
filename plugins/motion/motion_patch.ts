// motion_patch.yaml, which maps names to partial motions. Its values are absolute.
import {
  hashLabel,
  makeScalar,
  Param,
  type PatchContext,
} from "../../lib/plugin/mod.ts";
import {
  byHash,
  entriesOf,
  EXTRA,
  fieldsOf,
  hashAt,
  isBare,
  isUnset,
  misfit,
  MOTION,
  type Shape,
  typedList,
  valueOf,
  zeroOf,
} from "./shape.ts";

const OTHER_NAMES: Record<string, string> = {
  xlu_start: "intangible_start_frame",
  xlu_end: "intangible_end_frame",
  no_stop_intp: "freeze_during_hitstop",
};

function overlay(
  target: Param,
  change: Param,
  shape: Shape,
  context: PatchContext,
): void {
  if (typeof shape === "string") {
    return context.set(target, makeScalar(shape, valueOf(change, shape)));
  }
  if ("item" in shape) {
    const items = entriesOf(change, "list");
    const list = Param.list(items.map(() => zeroOf(shape.item)));
    items.forEach(([at, one]) =>
      overlay(list.get(at), one, shape.item, context)
    );
    return context.set(target, list);
  }
  const names = Object.keys(shape.fields);
  const fields = fieldsOf(change, [
    ...names.flatMap((name) => [name, OTHER_NAMES[name] ?? []].flat()),
    ...shape === MOTION ? ["rename", "remove"] : [],
    ...shape === EXTRA ? ["remove"] : [],
  ]);
  if (!isUnset(fields.remove) && valueOf(fields.remove, "bool")) {
    if (shape === MOTION) target.become(zeroOf(MOTION));
    const outcome = shape === MOTION ? "is emptied, and stays" : "stays";
    context.warn(
      () => `${context.pathOf(target)} ${outcome}, as with the game's patcher`,
      { at: fields.remove, group: "removals leave something behind" },
    );
  }
  const struct = isUnset(target) ? target.become(zeroOf(shape)) : target;
  for (const name of names) {
    const other = fields[OTHER_NAMES[name]], value = fields[name] ?? other;
    if (other && other !== value) throw misfit(other, `it repeats ${name}`);
    if (isUnset(value)) continue;
    overlay(struct.get(name), value, shape.fields[name], context);
  }
}

/** Applies a motion_patch.yaml, and sorts the motions by hash as its patcher does. */
export function apply(base: Param, patch: Param, context: PatchContext): void {
  typedList(base);
  const list = base.get("list");
  const changes = isUnset(patch) ? [] : [...byHash(patch)];
  for (const [name, change] of changes.sort(([a], [b]) => a - b)) {
    const isNew = !list.has(name);
    if (isNew) list.add(name, zeroOf(MOTION));
    const motion = list.get(name);
    overlay(motion, change, MOTION, context);
    if (isNew && isBare(motion)) {
      context.warn(
        () =>
          `The base has no motion at ${change.path}, so one is added with no animation or script`,
        { at: change, group: "motions are not in the base" },
      );
    }
    const [rename] = change.getAll("rename");
    if (!isUnset(rename)) {
      const next = valueOf(rename, "hash") as number;
      if (next !== name && list.has(next)) {
        throw misfit(rename, `the list has ${hashLabel(next)} already`);
      }
      list.delete(name);
      list.add(next, motion);
    }
  }
  const hashes = new Map(
    list.entries().map(([key, node]) => [node, hashAt(node, key)]),
  );
  list.sort((a, b) => hashes.get(a)! - hashes.get(b)!);
}
