// Where a path says that a new node goes.
import {
  formatPath,
  isContainer,
  type Key,
  missedStep,
  type Param,
  type ParamContainer,
  parsePath,
  PathError,
  refuse,
  selectAll,
  type Step,
} from "../../tree/mod.ts";
import { isWide, nodesAt } from "./shared.ts";

/** A position in a list, or a new key at the end of a struct. */
export interface Slot {
  parent: ParamContainer;
  at: number;
  key?: Key;
}

const isList = (node: Param) => node.type === "list";
const endOf = (node: Param, key?: Key): Slot => ({
  parent: node as ParamContainer,
  at: node.length,
  key,
});

function taken(node: Param): Error {
  return node.type === "struct"
    ? refuse(
      node,
      "add to",
      `it is a struct. Name a new key in it, or replace it with "paramkit set"`,
    )
    : refuse(
      node,
      "add",
      'it is there already. To change it, use "paramkit set"',
    );
}

function parentsAt(root: Param, steps: Step[], last: Step): Param[] {
  let nodes: Param[];
  try {
    nodes = nodesAt(root, formatPath(steps));
  } catch (error) {
    if (error instanceof PathError && selectAll(root, steps).length === 0) {
      error.message +=
        ". Add the struct or list that will hold it first, as {} or []";
    }
    throw error;
  }
  const parents = nodes.filter(({ type }) =>
    type === (last.kind === "key" ? "struct" : "list")
  );
  if (parents.length === 0) throw missedStep(nodes[0], last);
  return parents;
}

function slotAtIndex(list: Param, index: number, isNewList: boolean): Slot {
  const [item] = list.getAll(index);
  // In a list of lists, a new list goes before the one named. Anything else goes inside it.
  if (item && isList(item) && (!isNewList || [...item].some(isList))) {
    return endOf(item);
  }
  const at = index < 0 ? list.length + 1 + index : index;
  if (at >= 0 && at <= list.length) return { ...endOf(list), at };
  throw refuse(list, `add item ${index} to`, `it holds ${list.length}`);
}

/** The slots that a path names, and how many of its matches are taken already. */
export function slotsAt(
  root: Param,
  path: string,
  isNewList: boolean,
): { slots: Slot[]; skipped: number } {
  const steps = parsePath(path);
  const [above, last, before] = [
    steps.slice(0, -1),
    steps.at(-1),
    steps.at(-2),
  ];
  // Straight after `**`, a new key would go into every struct of the tree.
  const isDeep = before?.kind === "all" && before.isDeep;
  if (last?.kind === "index" && !isDeep) {
    const lists = parentsAt(root, above, last);
    return {
      slots: lists.map((list) => slotAtIndex(list, last.index, isNewList)),
      skipped: 0,
    };
  }
  const slots = last?.kind === "key" && last.repeat === undefined && !isDeep
    ? parentsAt(root, above, last).filter((struct) => !struct.has(last.key))
      .map((struct) => endOf(struct, last.key))
    : [];
  const found = slots.length > 0 && isWide(steps)
    ? root.select(path)
    : slots.length > 0
    ? []
    : nodesAt(root, path);
  const lists = found.filter(isContainer).filter(isList);
  if (slots.length > 0 && lists.length > 0 && !isNewList) {
    throw refuse(
      lists[0],
      "add to",
      "other matches of the path lack this list. Give them one first, by adding []",
    );
  }
  if (slots.length > 0) return { slots, skipped: found.length };
  if (lists.length === 0) throw taken(found[0]);
  return {
    slots: lists.map((list) => endOf(list)),
    skipped: found.length - lists.length,
  };
}
