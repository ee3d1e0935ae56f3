// Turns what the user did to a selection into a step that can be replayed.
import { assign } from "../../../fill/mod.ts";
import { indexInParent } from "../../../tree/internal.ts";
import {
  describe,
  isContainer,
  type Key,
  Misfit,
  Param,
  parseValue,
  refuse,
  toHash,
  ValueError,
} from "../../../tree/mod.ts";
import type { Action, Range, View } from "../../protocol.ts";
import { addressOf, keyOf, nodeAt } from "../address.ts";
import type { Comparison } from "../document/comparison.ts";
import type { Step } from "../document/document.ts";
import { noteName } from "../export/literal.ts";
import { cellsIn, rowsIn } from "../views/layout.ts";
import type { Scene } from "../views/scene.ts";
import { pastedValues } from "./clipboard.ts";
import {
  blankReader,
  calculate,
  isNumber,
  nodeOfType,
  readTyped,
  warnOfDoubt,
} from "./values.ts";

type Edit = [target: Param, change: (target: Param) => unknown];

/** A step that finds all its targets before it changes any, as positions may shift. */
function stepOf(edits: Edit[], keepsShape = false): Step | undefined {
  if (edits.length === 0) return undefined;
  const addresses = edits.map(([target]) => addressOf(target));
  const changes = edits.map(([, change]) => change);
  return {
    keepsShape,
    apply(root) {
      addresses.map((address) => nodeAt(root, address))
        .forEach((target, at) => changes[at](target));
    },
  };
}

function replacing(old: Param, next: Param): Edit[] {
  if (old.equals(next, { ordered: true })) return [];
  const kept = next.clone();
  return [[old, (target) => assign(target, kept.clone())]];
}

function valuesStep(pairs: [Param, Param][]): Step | undefined {
  const edits = pairs.flatMap(([old, next]) => replacing(old, next));
  return stepOf(edits, !pairs.flat().some(isContainer));
}

function inserting(parent: Param, node: Param, at: number, key?: Key): Edit {
  const kept = node.clone();
  return [parent, (target) => {
    const index = Math.min(at, target.length);
    if (key === undefined) target.insert(index, kept.clone());
    else target.add(key, kept.clone(), index);
  }];
}

/** A new member's key: a hash if its siblings' keys are. A list needs none. */
function newKey(parent: Param, name: string): Key | undefined {
  if (parent.type !== "struct") return undefined;
  if (name === "") throw refuse(parent, "add to", "the new member needs a key");
  if (parent.has(name)) {
    throw refuse(parent, "add to", `it has ${describe(name)} already`);
  }
  return typeof parent.keys()[0] === "number" ? toHash(name) : name;
}

/** The nodes that are not inside another of them. */
function outermost(nodes: Param[]): Param[] {
  const all = new Set(nodes);
  const isInside = (node?: Param): boolean =>
    !!node && (all.has(node) || isInside(node.parent));
  return nodes.filter((node) => !isInside(node.parent));
}

function parentOf(rows: Param[], action: string): Param {
  const parent = rows[0]?.parent;
  if (parent && rows.every((row) => row.parent === parent)) return parent;
  throw new ValueError(`Cannot ${action}: select rows of one list or struct`);
}

/** A step that takes each row, or a copy, to another position in their parent. */
function placing(
  edits: Edit[],
  rows: Param[],
  place: (row: Param, at: number) => number,
): Step {
  const parent = addressOf(rows[0].parent!);
  return {
    ...stepOf(edits)!,
    moves: rows.map((row, at) => [addressOf(row), [...parent, place(row, at)]]),
  };
}

function moving(rows: Param[], by: number, view: View): Step | undefined {
  if (view.sort || view.filter) {
    throw new ValueError("Cannot move rows while they are sorted or filtered");
  }
  const parent = parentOf(rows, "move");
  const [first, last] = [rows[0], rows.at(-1)!].map(indexInParent);
  // The neighbour goes to the other side of the selection.
  const [from, to] = by < 0 ? [first - 1, last] : [last + 1, first];
  if (from < 0 || from >= parent.length) return undefined;
  const edit: Edit = [parent, (target) => target.move(from, to)];
  return placing([edit], rows, (row) => indexInParent(row) + by);
}

function duplicating(rows: Param[], name: string): Step {
  const parent = parentOf(rows, "duplicate");
  const key = newKey(parent, name);
  if (key !== undefined && rows.length > 1) {
    throw new ValueError("Cannot duplicate several members under one key");
  }
  const end = rows.map(indexInParent).reduce((a, b) => Math.max(a, b)) + 1;
  const edits = rows.map((row, at) => inserting(parent, row, end + at, key));
  return placing(edits, rows, (_, at) => end + at);
}

/** Puts an earlier commit's nodes into the edited tree, with any parent that is gone. */
function restoring(nodes: Param[], comparison: Comparison): Edit[] {
  const attached = (node: Param): Param =>
    node.parent &&
      comparison.counterpart(node.parent)?.type !== node.parent.type
      ? attached(node.parent)
      : node;
  // A sorted grid lists rows in another order than they must be inserted in.
  const inFileOrder = outermost([...new Set(nodes.map(attached))])
    .sort((a, b) => indexInParent(a) - indexInParent(b));
  return inFileOrder.flatMap((node) => {
    const present = comparison.counterpart(node);
    if (present) return replacing(present, node);
    const parent = comparison.counterpart(node.parent!)!;
    return [inserting(parent, node, indexInParent(node), keyOf(node))];
  });
}

/** Gives nodes their saved values, and removes those that were added. */
function resetting(nodes: Param[], comparison: Comparison): Step | undefined {
  const saved = (node: Param) => comparison.counterpart(node);
  const edits = outermost(nodes).flatMap((node): Edit[] => {
    const old = saved(node);
    if (old) return replacing(node, old);
    // The cells of a new row stay, so that the row keeps all its keys.
    return saved(node.parent!) ? [[node, (target) => target.remove()]] : [];
  });
  if (edits.length === 0 && !nodes.every(saved)) {
    throw new ValueError(
      "Cannot reset part of a new row: it has no saved value. Use Undo or Remove",
    );
  }
  const staysScalar = (node: Param) =>
    !isContainer(node) && saved(node)?.type === node.type;
  return stepOf(edits, nodes.every(staysScalar));
}

function typedValue(old: Param, text: string, type?: string): Param {
  if (type !== undefined) return nodeOfType(type, text);
  const next = readTyped(old, text);
  if (next instanceof Misfit) {
    throw refuse(old, "set", next.reason, ` to ${describe(text)}`);
  }
  noteName(next, text);
  warnOfDoubt(old, next, Param.str(text));
  return next;
}

/** The step for an action, or none if it would change nothing. */
export async function stepFor(
  action: Action,
  scene: Scene,
  range: Range,
): Promise<Step | undefined> {
  const { tree, layout, view, comparison } = scene;
  if (action.kind.startsWith("restore") !== (view.commit !== undefined)) {
    throw new ValueError(
      "Cannot edit an earlier commit: restore from it, and edit the latest",
    );
  }
  const rows = outermost(rowsIn(tree, layout, range));
  const cells = cellsIn(tree, layout, range).flat().filter((node) => !!node);
  switch (action.kind) {
    case "set": {
      if (cells.length === 0) {
        throw new ValueError(
          "Cannot set this cell: its row does not have this key",
        );
      }
      const { text, type } = action;
      const readBlank = blankReader(tree);
      return valuesStep(
        await Array.fromAsync(cells, async (old): Promise<[Param, Param]> => [
          old,
          old.type === "null" && !type
            ? await readBlank(old, text)
            : typedValue(old, text, type),
        ]),
      );
    }
    case "paste":
      return valuesStep(await pastedValues(scene, range, action.text));
    case "scale":
    case "shift": {
      const { kind, by, isRounded } = action;
      const amount = parseValue("f64", by) as number;
      const numbers = cells.filter(isNumber);
      if (numbers.length === 0 || !Number.isFinite(amount)) {
        throw new ValueError(
          `Cannot ${kind}: select numbers, and give a finite amount`,
        );
      }
      return valuesStep(
        numbers.map((old) => [old, calculate(old, kind, amount, isRounded)]),
      );
    }
    case "add": {
      const parent = nodeAt(tree, action.to);
      if (!isContainer(parent)) {
        throw refuse(parent, "add to", "it is not a list or a struct");
      }
      const node = nodeOfType(action.type, action.text);
      noteName(node, action.text);
      const key = newKey(parent, action.key);
      return stepOf([inserting(parent, node, parent.length, key)]);
    }
    case "duplicate":
      return duplicating(rows, action.key);
    case "move":
      return moving(rows, action.by, view);
    case "remove":
      return stepOf(rows.map((row) => [row, (target) => target.remove()]));
    case "reset":
      return resetting(cells, comparison);
    case "restore":
      return stepOf(restoring(cells, comparison));
    case "restoreAll":
      return stepOf(restoring([tree], comparison));
  }
}
