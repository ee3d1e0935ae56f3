// A .motdiff. Its numbers are amounts to add, and its lists are steps.
import {
  hashLabel,
  makeScalar,
  Param,
  type ParamInput,
  type PatchContext,
} from "../../lib/plugin/mod.ts";
import {
  byHash,
  entriesOf,
  fieldsOf,
  hashText,
  isBare,
  isUnset,
  misfit,
  MOTION,
  type Shape,
  type StructShape,
  typedList,
  valueOf,
  zeroOf,
} from "./shape.ts";

/** How a warning says that the loader refuses a list or a patch. */
export const FAILS = "so ARCropolis would fail to load the motion list";

/** Makes a change to a node. */
type Edit = (target: Param, context: PatchContext) => void;
/** Called for each field that the loader needs and a struct lacks. */
type OnMissing = (struct: Param, name: string) => void;

/** The numbers that a patch has added to, so that a second patch to one is warned of. */
const summed = new WeakSet<Param>();

/** The largest step, up or down, that is taken for an adjustment and not a new value. */
const SMALL_STEP = 32;

/**
 * Whether a small step wraps, as 5 less than 3 does. That shows a patch for a list
 * with another number there. 255 may be meant, as the largest value.
 */
function wrapsBySlip(old: number, amount: number, sum: number): boolean {
  const step = amount < 128 ? amount : amount - 256;
  return Math.abs(step) <= SMALL_STEP && old + step !== sum &&
    old !== 255 && sum !== 255;
}

function readAmount(change: Param): Edit {
  const amount = valueOf(change, "u8") as number;
  return (target, context) => {
    if (amount === 0) return;
    const old = Number(target), sum = (old + amount) % 256;
    if (wrapsBySlip(old, amount, sum)) {
      context.warn(
        () =>
          `${
            context.pathOf(target)
          } wraps around from ${old} to ${sum}. A .motdiff ` +
          `holds amounts to add, and this one may be for another version of the list`,
        { at: change, group: "numbers wrap around" },
      );
    }
    if (!summed.has(target)) {
      summed.add(target);
      return context.set(target, Param.u8(sum));
    }
    target.value = sum;
    context.warn(
      () =>
        `${context.pathOf(target)} becomes ${sum}: a .motdiff holds amounts ` +
        `to add, and this ${amount} comes on top of an earlier patch's`,
      { at: change, group: "amounts were added to those of earlier patches" },
    );
  };
}

function readStep(step: Param, item: Shape, onMissing: OnMissing) {
  const kinds = Object.entries(
    fieldsOf(step, ["Removed", "Altered", "Inserted"]),
  );
  if (kinds.length !== 1) throw misfit(step, "expected one step");
  const [[kind, body]] = kinds;
  const names = ["index", kind === "Removed" ? "len" : "changes"];
  const { index, len, changes } = fieldsOf(body, names, names);
  const count = (node: Param) => {
    if (node.type !== "str" && /^\d+$/.test(String(node))) return Number(node);
    throw misfit(node, "expected a whole number from 0 up");
  };
  const edits = (changes ? entriesOf(changes, "list") : [])
    .map(([, change]) => readChange(change, item, onMissing));
  const span = len ? count(len) : kind === "Altered" ? edits.length : 0;
  return { step, kind, index: count(index), span, edits };
}

function readSteps(change: Param, item: Shape, onMissing: OnMissing): Edit {
  const steps = entriesOf(change, "list")
    .map(([, step]) => readStep(step, item, onMissing));
  return (list, context) => {
    // An index counts in the list as it was before any step.
    const before = list.length;
    for (const { step, kind, index, span, edits } of steps) {
      const at = index + list.length - before;
      if (at < 0 || at + span > list.length) {
        throw misfit(
          step,
          `it is outside the base's list of ${before}. ` +
            "A .motdiff fits only the file that it was made from",
        );
      }
      if (kind === "Removed") {
        for (let left = span; left > 0; left--) list.delete(at);
      }
      edits.forEach((edit, i) => {
        if (kind === "Inserted") list.insert(at + i, zeroOf(item));
        edit(list.get(at + i), context);
      });
    }
  };
}

function readFields(
  change: Param,
  shape: StructShape,
  onMissing: OnMissing,
): Edit {
  const fields = fieldsOf(change, Object.keys(shape.fields));
  const edits = Object.entries(shape.fields).flatMap(([name, field]) => {
    if (!isUnset(fields[name])) {
      return [{ name, edit: readChange(fields[name], field, onMissing) }];
    }
    if (field !== "hash" && field !== "bool") onMissing(change, name);
    return [];
  });
  return (target, context) => {
    for (const { name, edit } of edits) edit(target.get(name), context);
  };
}

function readChange(change: Param, shape: Shape, onMissing: OnMissing): Edit {
  if (shape === "u8") return readAmount(change);
  if (typeof shape === "string") {
    if (isUnset(change)) return () => {};
    const value = makeScalar(shape, valueOf(change, shape));
    return (target, context) => context.set(target, value);
  }
  if ("item" in shape) return readSteps(change, shape.item, onMissing);
  if (!shape.isNullable) return readFields(change, shape, onMissing);
  if (change.type !== "struct") {
    const word = change.type === "str" && change.value;
    if (word === "NoChange") return () => {};
    if (word === "None") return (target) => target.become(Param.from(null));
    throw misfit(change, "expected NoChange, None or Some");
  }
  const { Some } = fieldsOf(change, ["Some"], ["Some"]);
  const edit = readFields(Some, shape, onMissing);
  return (target, context) =>
    edit(isUnset(target) ? target.become(zeroOf(shape)) : target, context);
}

/** Checks the tree of a .motdiff, and gives what it does to a list. */
export function readDiff(patch: Param, onMissing: OnMissing = () => {}): Edit {
  if (patch.type === "struct" && patch.has("list")) {
    throw misfit(
      patch,
      'it is a whole list, not a .motdiff. To make one, use "paramkit diff -o"',
    );
  }
  const fields = fieldsOf(patch, ["motion_path", "altered", "removed"]);
  const given = (name: string, empty: Param) =>
    isUnset(fields[name]) ? (onMissing(patch, name), empty) : fields[name];
  const editPath = fields.motion_path &&
    readChange(fields.motion_path, "hash", onMissing);
  const altered = [...byHash(given("altered", Param.struct()))].map((
    [name, change],
  ) => ({ name, change, edit: readChange(change, MOTION, onMissing) }));
  const removed = new Map(
    entriesOf(given("removed", Param.list()), "list")
      .map(([, node]) => [valueOf(node, "hash") as number, node]),
  );
  return (base, context) => {
    const list = base.get("list");
    const warn = (node: Param, name: number, outcome: string) =>
      context.warn(
        () => `The base has no motion ${hashLabel(name)}${outcome}`,
        { at: node, group: "motions are not in the base" },
      );
    editPath?.(base.get("motion_path"), context);
    for (const [name, node] of removed) {
      if (!list.has(name)) {
        warn(node, name, " to remove");
        continue;
      }
      // As in the loader, the last motion moves into the gap. The loader takes
      // several removals in no fixed order; here they go in the order listed.
      const at = [...list].indexOf(list.get(name));
      list.delete(name);
      if (at < list.length) list.move(list.length - 1, at);
    }
    for (const { name, change, edit } of altered) {
      const isNew = !list.has(name);
      if (isNew) list.add(name, zeroOf(MOTION));
      const motion = list.get(name);
      edit(motion, context);
      if (isNew && isBare(motion)) {
        warn(change, name, ", so one is added with no animation or script");
      }
    }
  };
}

/** Applies a .motdiff. */
export function apply(base: Param, patch: Param, context: PatchContext): void {
  typedList(base);
  readDiff(patch)(base, context);
}

function stepsBetween(from: Param, to: Param, item: Shape): ParamInput[] {
  const [old, next] = [[...from], [...to]], steps: ParamInput[] = [];
  next.slice(0, old.length).forEach((node, index) => {
    if (node.equals(old[index])) return;
    const changes = [changeBetween(old[index], node, item)];
    steps.push({ Altered: { index, changes } });
  });
  const index = Math.min(old.length, next.length);
  if (old.length > index) {
    steps.push({ Removed: { index, len: old.length - index } });
  } else if (next.length > index) {
    const changes = next.slice(index)
      .map((node) => changeBetween(zeroOf(item), node, item));
    steps.push({ Inserted: { index, changes } });
  }
  return steps;
}

/** The change of a node, or null if a hash or a boolean has none. */
function changeBetween(from: Param, to: Param, shape: Shape): ParamInput {
  if (shape === "u8") return Number(to) - Number(from) & 255;
  if (typeof shape === "string") {
    if (from.equals(to)) return null;
    return shape === "hash" ? hashText(to.value as number) : !!to.value;
  }
  if ("item" in shape) return stepsBetween(from, to, shape.item);
  if (shape.isNullable && from.equals(to)) return "NoChange";
  if (isUnset(to)) return "None";
  const old = isUnset(from) ? zeroOf(shape) : from;
  const change = Object.fromEntries(
    Object.entries(shape.fields).map(([name, field]) =>
      [name, changeBetween(old.get(name), to.get(name), field)] as const
    ).filter(([, one]) => one !== null),
  );
  return shape.isNullable ? { Some: change } : change;
}

/** Makes a .motdiff, which cannot hold the order of motions. */
export function make(base: Param, edited: Param): Param {
  const [[oldPath, old], [path, next]] = [base, edited].map(typedList);
  const altered = next.entries().flatMap(([name, motion]) => {
    const was = old.has(name) ? old.get(name) : undefined;
    if (was?.equals(motion)) return [];
    const change = changeBetween(was ?? zeroOf(MOTION), motion, MOTION);
    return [[hashText(name as number), Param.from(change)] as const];
  });
  return Param.struct({
    motion_path: changeBetween(oldPath, path, "hash"),
    altered: Param.struct(altered),
    removed: (old.keys() as number[]).filter((name) => !next.has(name))
      .map(hashText),
  });
}
