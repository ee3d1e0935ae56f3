// Works out the new value of a scalar. Nothing here changes a tree.
import { numberOf } from "../../../diff/summary.ts";
import { doubtOf } from "../../../fill/doubts.ts";
import { setAt } from "../../../fill/edits/set.ts";
import { type EditOptions, jsonOrText } from "../../../fill/edits/shared.ts";
import { decode } from "../../../io/coding.ts";
import {
  aType,
  columnOf,
  describe,
  fit,
  isContainer,
  isNumeric,
  isScalarType,
  keepUnit,
  makeScalar,
  Misfit,
  Param,
  parseValue,
  printWarning,
  readValue,
  readValueLike,
  refuse,
  type ScalarType,
  takesFraction,
  ValueError,
} from "../../../tree/mod.ts";

const TEXT_OPTIONS: EditOptions = {
  readJson: (json) => decode(json, { format: "json", file: "the value" }),
  onWarning: printWarning,
};

/** Whether a column holds only text, in more cells than just a heading. */
function isTextColumn(node: Param): boolean {
  const cells = [...columnOf(node)].filter(({ type }) => type !== "null");
  return cells.length > 1 && cells.every(({ type }) => type === "str");
}

/** Reads text typed over a null as `paramkit set` would, by running it on a copy. */
export function blankReader(
  tree: Param,
): (blank: Param, text: string) => Promise<Param> {
  let copy: Param;
  return async (blank, text) => {
    const { path } = blank;
    await setAt(copy ??= tree.clone(), path, text, TEXT_OPTIONS);
    const value = copy.at(path).clone();
    // Put the null back, so that this value does not decide the next one's type.
    copy.at(path).become(Param.null());
    // `set` takes a column with one text for a text column, but that may be a heading.
    const mayBeNumber = value.type === "str" && /^-?\d/.test(text) &&
      !isTextColumn(blank);
    return mayBeNumber ? await jsonOrText(text, TEXT_OPTIONS) : value;
  };
}

/** A new node of a named type. */
export function nodeOfType(type: string, text: string): Param {
  if (type === "list") return Param.list();
  if (type === "struct") return Param.struct();
  if (type === "null") return Param.null();
  if (isScalarType(type)) return makeScalar(type, parseValue(type, text));
  throw new ValueError(`Cannot make ${describe(type)}: it is not a type`);
}

/** Reads typed text in the type of `old`, which must not be null. */
export function readTyped(old: Param, text: string): Param | Misfit {
  if (isContainer(old)) return new Misfit(`it is ${aType(old.type)}`);
  // A browser's text box turns each line break into \n.
  if (
    old.type === "str" && /\r\n/.test(`${old}`) && !/(?<!\r)\n/.test(`${old}`)
  ) {
    text = text.replace(/\r?\n/g, "\r\n");
  }
  const number = readValue("f64", text);
  if (takesFraction(old, number)) return Param.f64(number);
  const value = readValueLike(old, text);
  return value instanceof Misfit
    ? value
    : makeScalar(old.type as ScalarType, value);
}

/** Warns of a value that fits but may be a mistake, as filling from a table does. */
export function warnOfDoubt(old: Param, next: Param, cell: Param): void {
  if (old.equals(next)) return;
  const column = () => Iterator.from(columnOf(old));
  const doubt = doubtOf({ cell, next, old, column, isNewRow: false });
  if (doubt) printWarning(doubt);
}

export function isNumber(node: Param): boolean {
  return isNumeric(node.type) || node.type === "quantity";
}

const toDigits = (value: number, digits: number): number =>
  Number(value.toPrecision(digits));

const exponentOf = (value: number): number =>
  Math.floor(Math.log10(Math.abs(value)));

/** A number node, multiplied by an amount or with it added. */
export function calculate(
  old: Param,
  kind: "scale" | "shift",
  amount: number,
  isRounded: boolean,
): Param {
  const type = old.type as ScalarType;
  const isWhole = /^[iu]/.test(old.type);
  if (old.type === "int" && Number.isInteger(amount)) {
    if (!Number.isSafeInteger(amount)) {
      throw refuse(old, kind, "the amount is too large to be exact");
    }
    const [a, b] = [BigInt(old.value as number), BigInt(amount)];
    return Param.int(kind === "scale" ? a * b : a + b);
  }
  if (typeof old.value === "bigint") {
    throw refuse(old, kind, "a fraction would lose its last digits");
  }
  const number = numberOf(old);
  let result = kind === "scale" ? number * amount : number + amount;
  // 0.1 times 3 is 0.3, unless the number had more digits than that to lose.
  if (toDigits(number, 15) === number && Math.abs(result) < 1e15) {
    // 100.1 minus 100 cancels three digits, so three fewer are meaningful.
    const cancelled = kind === "shift"
      ? Math.max(0, exponentOf(number) - exponentOf(result)) || 0
      : 0;
    result = toDigits(result, Math.max(1, 15 - cancelled));
  }
  // A half goes away from zero, as in a spreadsheet.
  if (isWhole && isRounded) {
    result = Math.sign(result) * Math.round(Math.abs(result));
  }
  if (Number.isFinite(number) && !Number.isFinite(result)) {
    throw refuse(old, kind, `it gets too large for ${aType(old.type)}`);
  }
  if (takesFraction(old, result)) return Param.f64(result);
  const value = fit(type, keepUnit(old, result));
  if (!(value instanceof Misfit)) return makeScalar(type, value);
  throw refuse(old, "set", value.reason, ` to ${result}`);
}
