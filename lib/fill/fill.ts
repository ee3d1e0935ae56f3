import { childrenOf, keysOf } from "../tree/internal.ts";
import {
  asTree,
  aType,
  describe,
  fitsClassOf,
  isContainer,
  isSized,
  type Key,
  keyText,
  lackingFields,
  Misfit,
  nameOf,
  pairKeys,
  type Param,
  type ParamContainer,
  type ParamInput,
  ParamScalar,
  placed,
  placeOf,
  printWarning,
  type ScalarType,
  slipFor,
  suggest,
  takesFraction,
  ValueError,
} from "../tree/mod.ts";
import {
  assign,
  isUntyped,
  likeOneOf,
  readLike,
  readScalar,
} from "./assign.ts";
import { itemsOf } from "./column.ts";
import { doubtOf } from "./doubts.ts";
import { readHeader } from "./header.ts";
import { checkKey, fieldOf } from "./naming.ts";
import type { FillOptions, FillReport } from "./options.ts";
import { Overlay } from "./overlay.ts";
import { soleTable } from "./sheets.ts";
import { fillTable } from "./table.ts";

/** The nodes whose types a value may take, best first. They are found only when needed. */
type Models = () => IteratorObject<Param, void>;

function mismatch(source: Param, model: Param, reason: string): ValueError {
  const what = isContainer(source)
    ? aType(source.type)
    : describe(source.value);
  return new ValueError(
    `Cannot set ${nameOf(model)} to ${what}: ${reason}`,
    placeOf(source),
  );
}

/** Converts a scalar to the type of a model. `isOwn` says that it will replace the model. */
function convert(source: Param, model: Param, isOwn: boolean): Param | Misfit {
  const type = model.type as ScalarType;
  if (source.type === type && !isUntyped(source)) return source.clone();
  const value = readLike(source, model, isOwn);
  if (!(value instanceof Misfit)) return new ParamScalar(type, value);
  const fraction = type === "int" && readScalar(source, "f64");
  return takesFraction(model, fraction)
    ? new ParamScalar("f64", fraction)
    : value;
}

/** For each new item, the old one whose types it takes: by `key`, or by position. */
function counterparts(
  source: ParamContainer,
  model: ParamContainer,
  key: string | undefined,
): readonly (Param | undefined)[] {
  const olds = childrenOf(model);
  if (key === undefined) return olds;
  const type = olds.map((row) => fieldOf(row, key)).find(Boolean)?.type;
  if (!type) return olds;
  const nameIn = (row: Param) => {
    const cell = fieldOf(row, key);
    return cell && `${readScalar(cell, type as ScalarType)}`;
  };
  const named = new Map(olds.map((row) => [nameIn(row), row]));
  return childrenOf(source).map((row) => named.get(nameIn(row)));
}

function warn(message: string, at: Param, options: FillOptions): void {
  (options.onWarning ?? printWarning)(placed(message, placeOf(at)));
}

/**
 * Copies `source` in the types of `models`. `own` is the node that the copy will
 * replace, if any. `mayBeNew` says that a list around it has grown, so `own` may
 * belong to a different row.
 */
function retype(
  source: Param,
  models: Models,
  own: Param | undefined,
  options: FillOptions,
  mayBeNew = false,
): Param {
  const first = models().next().value;
  if (source.type === "null" && own && isSized(own.type)) {
    throw mismatch(source, own, `it needs ${aType(own.type)}`);
  }
  if (!first || first.type === "null" || source.type === "null") {
    return source.clone();
  }
  if (!isContainer(source)) {
    const model = models().find((node) => !isContainer(node));
    const typed = model && convert(source, model, model === own);
    if (typed && !(typed instanceof Misfit)) {
      if (own?.equals(typed)) return typed;
      const doubt = doubtOf({
        cell: source,
        next: typed,
        old: own,
        column: models,
        isNewRow: mayBeNew || !own,
      });
      if (doubt) warn(doubt, source, options);
      return typed;
    }
    const reason = typed?.reason ?? `it is ${aType(first.type)}`;
    throw mismatch(source, model ?? first, reason);
  }
  const alike = () =>
    models().filter((node): node is ParamContainer =>
      node.type === source.type
    );
  const model = alike().next().value;
  if (!model) throw mismatch(source, first, `it is ${aType(first.type)}`);
  if (source.type === "list") {
    const olds = counterparts(source, model, options.key);
    const items = childrenOf(source).map((item, at) =>
      retype(
        item,
        function* () {
          if (olds[at]) yield olds[at];
          for (const list of alike()) yield* childrenOf(list);
        },
        model === own ? olds[at] : undefined,
        options,
        mayBeNew || (source.length > model.length && !options.key),
      )
    );
    return likeOneOf(alike, items);
  }
  const pairs = pairKeys(keysOf(source), keysOf(model));
  const keys = keysOf(source).map((key, at) => keysOf(model)[pairs[at]] ?? key);
  const members = childrenOf(source).map((member, at) => {
    const doubt = pairs[at] < 0 && newKey(keys[at], model, alike);
    if (doubt) warn(doubt, member, options);
    return retype(
      member,
      function* () {
        if (pairs[at] >= 0) yield childrenOf(model)[pairs[at]];
        for (const struct of alike()) yield* struct.getAll(keys[at]);
      },
      model === own ? childrenOf(model)[pairs[at]] : undefined,
      options,
      mayBeNew,
    );
  });
  const lacking = lackingFields(
    alike,
    keys,
    (kind) =>
      own && !mayBeNew
        ? `The ${kind} at ${nameOf(own)}`
        : `The new ${kind} in ${nameOf(model.parent ?? model)}`,
  );
  if (lacking) warn(lacking, source, options);
  return likeOneOf(alike, members, keys);
}

/** The warning for a key that `model` lacks, unless a struct like it has it. */
function newKey(
  key: Key,
  model: ParamContainer,
  alike: Models,
): string | undefined {
  if (alike().some((struct) => struct.has(key))) return;
  const known = keysOf(model);
  const meant = slipFor(key, known);
  // A game ignores a key that it does not know, and a class refuses one.
  const isClosed = typeof known[0] === "number" || !fitsClassOf(model, [key]);
  if (!meant && !isClosed) return;
  return `The key ${keyText(key)} is new to ${nameOf(model)}` +
    suggest(keyText(key), meant ? [meant] : known.map(keyText));
}

/** Whether `source` is an untyped list, and `target` has rows to match with it. */
function mayBeTable(target: Param, source: Param): boolean {
  return isUntyped(source) && source.type === "list" &&
    target.type === "list" && target.length > 0 &&
    itemsOf(target as ParamContainer).every(isContainer);
}

/**
 * Gives `target` the values of `input` while keeping its own types, so that a
 * tree which went through plain JSON gets them back. A new row or key takes its
 * types from the others like it. Nothing changes if a value does not fit.
 *
 * The rows of a table, such as a CSV file, are matched with those of the list
 * even if they were sorted, and each cell's own text is read as the type that it
 * replaces. Columns that the table lacks are left as they are. A workbook
 * with one sheet counts as that table.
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
  const { rowOrder, key } = options;
  const given = asTree(input);
  const source = target.type === "list" ? soleTable(given) : given;
  if (rowOrder !== undefined && rowOrder !== "keep" && rowOrder !== "table") {
    throw new ValueError(
      `Cannot use the row order ${
        describe(rowOrder)
      }: expected "keep" or "table"`,
    );
  }
  if (source.type === "list" && target.type === "struct") {
    const list = [...target].find((node) => node.type === "list");
    const way = list ? `. Name the list to fill, such as ${list.path}` : "";
    throw mismatch(source, target, `it is a struct${way}`);
  }
  const [list, table] = [target, source] as ParamContainer[];
  const header = mayBeTable(target, source) && readHeader(table);
  if (header) return fillTable(new Overlay(list, table, header, options));
  if (key !== undefined) checkKey(key, [target, source]);
  return assign(
    target,
    retype(source, () => [target].values(), target, options),
  );
}
