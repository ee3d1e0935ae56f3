// Checks an object that is assigned through a view, by the rules for a single value.
import { fileOf, refuse } from "../edit.ts";
import { PathError } from "../errors.ts";
import { columnBelow, columnOf } from "../meaning/column.ts";
import type { ParamContainer } from "../nodes/container.ts";
import { checkKey, pairsOf } from "../nodes/pairs.ts";
import type { Models } from "../nodes/typed_like.ts";
import type { Param } from "../param.ts";
import { missingKey } from "../path/miss.ts";
import { pathOf, quote } from "../path/text.ts";
import { isPlainObject } from "../plain.ts";
import type { Key } from "../types.ts";
import { aType, isNumeric, naturalType } from "../values/fit.ts";
import { describe } from "../values/text.ts";
import { viewed } from "./binding.ts";

/** The error for a write to a key that a struct lacks. */
export function newKeyError(struct: ParamContainer, key: Key): PathError {
  return new PathError(
    `${missingKey(struct, key).reason}. To add it, use ` +
      `nodeOf(…).add(${quote(String(key))}, value)`,
    { file: fileOf(struct), path: pathOf(struct) },
  );
}

/** Refuses text, a number or a bool where the column has only the other two. */
function checkKind(column: Models, input: unknown): void {
  const type = naturalType(input);
  if (!type || type === "null") return;
  const isOther = ({ _type }: Param) =>
    isNumeric(_type)
      ? !isNumeric(type)
      : (_type === "str" || _type === "bool") && _type !== type;
  const first = column().find(() => true);
  if (!first || !column().every(isOther)) return;
  const reason = `it is ${aType(first._type)}`;
  throw refuse(first, `use ${describe(input)} for a value like`, reason);
}

function check(column: Models, input: unknown): void {
  if (typeof input !== "object" || viewed.has(input as object)) return;
  if (Array.isArray(input)) {
    const items = () => columnBelow(column());
    if (items().some(() => true)) input.forEach((item) => check(items, item));
    return;
  }
  if (!isPlainObject(input) && !(input instanceof Map)) return;
  const first = column().find((node) => node._type === "struct");
  if (!first) return;
  for (const [name, member] of pairsOf(input)) {
    const key = checkKey(name);
    const members = () => columnBelow(column(), key);
    if (!members().some(() => true)) {
      throw newKeyError(first as ParamContainer, key);
    }
    checkKind(members, member);
    check(members, member);
  }
}

/** Refuses what is to replace a node, if it has keys that no node like it has. */
export function checkReplacement(old: Param, input: unknown): void {
  check(function* () {
    yield old;
    yield* columnOf(old);
  }, input);
}
