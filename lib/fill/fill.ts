import { fillTable } from "./table.ts";
import {
  asTree,
  aType,
  describe,
  fit,
  isContainer,
  isSized,
  type Key,
  keyText,
  Misfit,
  nameOf,
  pairKeys,
  type Param,
  type ParamContainer,
  ParamError,
  type ParamInput,
  ParamList,
  ParamScalar,
  ParamStruct,
  placed,
  placeOf,
  printWarning,
  readValue,
  type ScalarType,
  suggest,
  toPlain,
  type Value,
  ValueError,
  type WarningHandler,
} from "../tree/mod.ts";

/** Options of {@linkcode fill}. */
export interface FillOptions {
  /**
   * What happens when a table's rows come in another order: `keep` leaves the
   * list's order, and `table` takes the table's. By default the order is kept,
   * with a warning, if some column names the rows.
   */
  rowOrder?: "keep" | "table";
  /** Receives each warning. Without it, warnings go to standard error. */
  onWarning?: WarningHandler;
}

/** What {@linkcode fill} did. */
export interface FillReport {
  /** The values that were set to something else. */
  changed: number;
  /** The rows, items and members that are new. */
  added: number;
  /** The rows, items and members that are gone. */
  removed: number;
  /** The rows and members that changed places. */
  moved: number;
}

/** The nodes whose types a value may take, best first. Found only on need. */
type Models = () => IteratorObject<Param, void>;

/** Types that plain formats cannot tell from text, so text may stand for them. */
const SPELT = new Set(["hash", "date", "datetime", "quantity"]);

function mismatch(source: Param, model: Param, reason: string): ValueError {
  const what = isContainer(source)
    ? aType(source._type)
    : describe(source.value);
  return new ValueError(
    `Cannot set ${nameOf(model)} to ${what}: ${reason}`,
    placeOf(source),
  );
}

/** Whether a node is as read from a format whose text carries no types. */
function isUntyped(node: Param): boolean {
  return node._origin?.readAs !== undefined;
}

/** A scalar's value in another type, in place of `current` if there is one. */
export function readScalar(
  source: Param,
  type: ScalarType,
  current?: Value,
): Value | Misfit {
  if (source._state === 0 && isUntyped(source)) {
    try {
      return fit(type, source._origin!.readAs!(source._at, type, current));
    } catch (error) {
      if (!(error instanceof ParamError)) throw error;
      return new Misfit(
        error.reason.replace(/^Cannot read .* as an? \w+: /s, ""),
      );
    }
  }
  if (source._type === type) return source.value;
  const plain = toPlain(source);
  return typeof plain === "string" && SPELT.has(type)
    ? readValue(type, plain)
    : fit(type, plain);
}

/** A scalar in the type of a model. `isOwn` says that it will replace that. */
function convert(source: Param, model: Param, isOwn: boolean): Param | Misfit {
  const type = model._type as ScalarType;
  if (source._type === type && !isUntyped(source)) return source.clone();
  const value = readScalar(source, type, isOwn ? model.value : undefined);
  return value instanceof Misfit ? value : new ParamScalar(type, value);
}

/** `own` is the node that the result will replace, if there is one. */
function retype(
  source: Param,
  models: Models,
  own: Param | undefined,
  warn: WarningHandler,
): Param {
  const first = models().next().value;
  if (source._type === "null" && own && isSized(own._type)) {
    throw mismatch(source, own, `it needs ${aType(own._type)}`);
  }
  if (!first || first._type === "null" || source._type === "null") {
    return source.clone();
  }
  if (!isContainer(source)) {
    const model = models().find((node) => !isContainer(node));
    const typed = model && convert(source, model, model === own);
    if (typed && !(typed instanceof Misfit)) return typed;
    const reason = typed?.reason ?? `it is ${aType(first._type)}`;
    throw mismatch(source, model ?? first, reason);
  }
  const alike = () =>
    models().filter((node): node is ParamContainer =>
      node._type === source._type
    );
  const model = alike().next().value;
  if (!model) throw mismatch(source, first, `it is ${aType(first._type)}`);
  if (source._type === "list") {
    return new ParamList(
      source._children.map((item, at) =>
        retype(
          item,
          function* () {
            if (at < model.length) yield model._children[at];
            for (const list of alike()) yield* list._children;
          },
          model === own ? model._children[at] : undefined,
          warn,
        )
      ),
    );
  }
  const pairs = pairKeys(source._keys, model._keys);
  return new ParamStruct(source._children.map((member, at): [Key, Param] => {
    const key = model._keys[pairs[at]] ?? source._keys[at];
    // A game ignores a key that it does not know, so a slip would go unseen.
    if (
      pairs[at] < 0 && typeof model._keys[0] === "number" &&
      !alike().some((struct) => struct.has(key))
    ) {
      const hint = suggest(keyText(key), model._keys.map(keyText));
      const text = `The key ${keyText(key)} is new to ${nameOf(model)}${hint}`;
      warn(placed(text, placeOf(member)));
    }
    return [
      key,
      retype(
        member,
        function* () {
          if (pairs[at] >= 0) yield model._children[pairs[at]];
          for (const struct of alike()) yield* struct.getAll(key);
        },
        model === own ? model._children[pairs[at]] : undefined,
        warn,
      ),
    ];
  }));
}

/** Makes `target` equal to `source` with as few edits as it can. */
export function assign(
  target: Param,
  source: Param,
  report: FillReport = { changed: 0, added: 0, removed: 0, moved: 0 },
): FillReport {
  if (target._type !== source._type) {
    target.become(source);
    report.changed++;
  } else if (!isContainer(target) || !isContainer(source)) {
    if (target.equals(source)) return report;
    target.value = source.value;
    report.changed++;
  } else {
    const [old, next] = [target._children, source._children];
    const [oldKeys, keys] = [target._keys, source._keys];
    const pairs = target._type === "struct"
      ? pairKeys(keys, oldKeys)
      : next.map((_, at) => at < old.length ? at : -1);
    const nodes = next.map((node, at) => {
      if (pairs[at] < 0) return node.clone();
      assign(old[pairs[at]], node, report);
      return old[pairs[at]];
    });
    const stayed = pairs.filter((from) => from >= 0);
    const moved = stayed.toSorted((a, b) => a - b)
      .filter((from, at) => from !== stayed[at]).length;
    report.added += next.length - stayed.length;
    report.removed += old.length - stayed.length;
    report.moved += moved;
    if (moved > 0 || stayed.length < Math.max(old.length, next.length)) {
      const kept = keys.map((key, at) => oldKeys[pairs[at]] ?? key);
      target._splice(0, old.length, nodes, kept);
    }
  }
  return report;
}

/** Whether `source` is rows of untyped cells, and `target` has rows to match. */
function isTable(target: Param, source: Param): boolean {
  const isRow = (row: Param) =>
    row._type === "struct" &&
    !(row as ParamContainer)._children.some(isContainer);
  return isUntyped(source) && source._type === "list" &&
    target._type === "list" && target.length > 0 &&
    [...target].every(isContainer) && [...source].every(isRow);
}

/**
 * Gives `target` the values of `input` while keeping its own types, so that a
 * tree which went through plain JSON gets them back. A new row or key takes its
 * types from the others like it. Nothing changes if a value does not fit.
 *
 * The rows of a table, such as a CSV file, are matched with those of the list
 * even if they were sorted, and each cell's own text is read as the type that it
 * lands on. Columns that the table lacks are left as they are.
 *
 * @example
 * ```ts
 * import { fill, Param } from "@paramkit/core";
 * import assert from "node:assert/strict";
 *
 * const table = Param.list([{ weight: Param.f32(98) }]);
 * fill(table, [{ weight: 100 }, { weight: 75 }]);
 * assert.equal(table.at("[1].weight").type, "f32");
 * ```
 */
export function fill(
  target: Param,
  input: ParamInput,
  options: FillOptions = {},
): FillReport {
  const { rowOrder, onWarning = printWarning } = options;
  const source = asTree(input);
  if (rowOrder !== undefined && rowOrder !== "keep" && rowOrder !== "table") {
    throw new ValueError(
      `Cannot use the row order ${
        describe(rowOrder)
      }: expected "keep" or "table"`,
    );
  }
  if (source._type === "list" && target._type === "struct") {
    const list = [...target].find((node) => node._type === "list");
    const way = list ? `. Name the list to fill, such as ${list.path}` : "";
    throw mismatch(source, target, `it is a struct${way}`);
  }
  return isTable(target, source)
    ? fillTable(target as ParamContainer, source as ParamContainer, options)
    : assign(
      target,
      retype(source, () => [target].values(), target, onWarning),
    );
}
