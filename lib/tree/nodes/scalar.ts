import { CHANGED, copyTraits, markEdited, refuse } from "../edit.ts";
import { ValueError } from "../errors.ts";
import { isFraction, takesFraction } from "../meaning/column.ts";
import { noteEdit, noteUsed } from "../meaning/lost_edits.ts";
import { keepUnit } from "../meaning/unit.ts";
import type { Origin } from "../origin.ts";
import { pathOf, quote } from "../path/text.ts";
import type { ScalarType, Value } from "../types.ts";
import { aType, fit, Misfit } from "../values/fit.ts";
import { codeForQuantity } from "../values/quantity.ts";
import { describe, readValue, valueText } from "../values/text.ts";
import { Param } from "./base.ts";
import "../param.ts";

/**
 * A node that holds one value. Make one with a method such as `Param.u8()`.
 *
 * @example
 * ```ts
 * import { Param } from "@paramkit/core";
 * import assert from "node:assert/strict";
 *
 * const lives = Param.u8(42);
 * lives.value += 1;
 * assert.equal(lives.value, 43);
 * ```
 */
export class ParamScalar<T extends Value = Value> extends Param {
  /** @internal */
  declare _value: T;

  /** @internal Trusts that the value fits the type. */
  constructor(type: ScalarType, value: T, origin?: Origin, at?: number) {
    super(type, origin, at);
    this._value = value;
  }

  /** The scalar's type. */
  override get type(): ScalarType {
    return this._type as ScalarType;
  }

  /** The value. What is assigned must fit the type; a number keeps the unit. */
  override get value(): T {
    return this._value;
  }

  override set value(input: Value | Date) {
    const value = fit(this._type as ScalarType, keepUnit(this, input));
    if (value instanceof Misfit) {
      if (takesFraction(this, input)) {
        this.become(new ParamScalar("f64", input));
        return;
      }
      const reason = value.reason + remedy(this, input);
      throw refuse(this, "set", reason, ` to ${describe(input)}`);
    }
    const old = this._value;
    this._value = value as T;
    markEdited(this, CHANGED, () => this._value = old);
    noteEdit(this);
  }

  /** A copy with no parent and the same last-updated time. */
  override clone(): this {
    noteUsed(this);
    const { _value, _origin, _at } = this;
    const copy = new ParamScalar(this.type, _value, _origin, _at);
    return copyTraits(this, copy) as this;
  }

  /** The value as text that reads back exactly. */
  override toString(): string {
    return valueText(this.type, this._value);
  }
}

/** What a script would write to store a value that a scalar refused. */
function remedy(node: Param, input: unknown): string {
  if (node._type === "int" && isFraction(input)) {
    const target = node._parent ? `root.at(${quote(pathOf(node))})` : "node";
    return `. To store a fraction, use ${target}.become(Param.f64(${input}))`;
  }
  const code = node._type === "quantity" && codeForQuantity(input);
  return code ? `. Use ${code}` : "";
}

/**
 * Makes a scalar of a type that is known only at run time.
 *
 * @example
 * ```ts
 * import { makeScalar } from "@paramkit/core/plugin";
 * import assert from "node:assert/strict";
 *
 * assert.equal(makeScalar("u8", 3).type, "u8");
 * ```
 */
export function makeScalar<T extends Value = Value>(
  type: ScalarType,
  input: unknown,
): ParamScalar<T> {
  const value = fit(type, input);
  if (value instanceof Misfit) {
    throw new ValueError(
      `Cannot make ${aType(type)} from ${describe(input)}: ${value.reason}`,
    );
  }
  return new ParamScalar(type, value as T);
}

/**
 * Reads text as a value of a type: the inverse of a scalar's `toString()`.
 *
 * @example
 * ```ts
 * import { parseValue } from "@paramkit/core/plugin";
 * import assert from "node:assert/strict";
 *
 * assert.equal(parseValue("bool", "TRUE"), true);
 * assert.throws(() => parseValue("u8", "256"));
 * ```
 */
export function parseValue(type: ScalarType, text: string): Value {
  const value = readValue(type, text);
  if (!(value instanceof Misfit)) return value;
  throw new ValueError(
    `Cannot read ${describe(text)} as ${aType(type)}: ${value.reason}`,
  );
}
