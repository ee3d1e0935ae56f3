import type { ParamStruct } from "../nodes/struct.ts";
import type { Param } from "../param.ts";
import type { ParamDictClass, ParamDictMethods } from "./dict.ts";
import { isNodeMember } from "./dynamic.ts";
import { Field } from "./field.ts";
import type { Defaulted, FieldType, FieldValue } from "./field.ts";
import type { StandardSchema } from "./standard_schema.ts";
import { readField, TypedStruct, writeField } from "./typed_struct.ts";
import type { Checks, Declaration } from "./typed_struct.ts";

/** The fields of a typed class, by name. */
export type Fields = Record<string, FieldType | Defaulted>;

/** What may be given for a field: its value, or a node that holds it. */
export type FieldInput<F> = F extends Defaulted<infer T>
  ? FieldInput<T> | undefined
  : F extends StandardSchema<infer Input, unknown> ? Input | Param
  : F extends ParamDictClass ? ParamDictMethods<unknown>
  : FieldValue<F>;

/** What the constructor takes. A field with a default may be left out. */
export type DataclassInput<F extends Fields> =
  & {
    [K in keyof F as undefined extends FieldInput<F[K]> ? never : K]:
      FieldInput<F[K]>;
  }
  & { [K in keyof F]?: FieldInput<F[K]> };

/** The properties of an instance: each field whose name a node does not have. */
export type DataclassFields<F extends Fields> = {
  -readonly [
    K in keyof F as K extends Exclude<keyof DataclassBase, "value"> ? never
      : K
  ]: FieldValue<F[K]>;
};

/** What every instance of a typed class has. */
export interface DataclassBase extends ParamStruct {
  /** Runs once the fields are there: when an instance is made, copied or loaded. */
  init(): void;
}

/** Options of a typed class. A subclass inherits them. */
export interface DataclassOptions {
  /** `false` checks no values, and `"construction"` no later assignment. */
  checks?: Checks;
}

/** A class that {@linkcode ParamDataclass} makes. */
export interface Dataclass<F extends Fields, Instance = DataclassBase> {
  /** Makes an instance from its fields. */
  new (
    ...fields: Record<never, never> extends DataclassInput<F>
      ? [fields?: DataclassInput<F>]
      : [fields: DataclassInput<F>]
  ): Instance & DataclassFields<F>;
  /** A base for a subclass with more fields, which inherits methods too. */
  extend<Base, More extends Fields>(
    this: abstract new (...args: never[]) => Base,
    fields: More,
    options?: DataclassOptions,
  ): Dataclass<Omit<F, keyof More> & More, Base>;
}

function extend(
  this: typeof TypedStruct,
  specs: Fields,
  options: DataclassOptions = {},
): unknown {
  const inherited: Declaration | undefined = this.prototype._declaration;
  const fields = new Map(inherited?.fields);
  const made = class ParamDataclass extends this {};
  for (const [key, spec] of Object.entries(specs)) {
    fields.set(key, new Field(key, spec));
    if (isNodeMember(key) || key === "init") continue;
    Object.defineProperty(made.prototype, key, {
      get(this: TypedStruct): unknown {
        return readField(this, key);
      },
      set(this: TypedStruct, input: unknown): void {
        writeField(this, key, input);
      },
    });
  }
  made.prototype._declaration = {
    fields,
    checks: options.checks ?? inherited?.checks ?? true,
  };
  const _classes = [...fields.values()].flatMap((field) => field.class ?? []);
  return Object.assign(made, { extend, _classes });
}

/**
 * Makes the base of a typed class: a struct whose fields are checked properties.
 * Each field is a Standard Schema or another class of nodes. A field whose name
 * every node has, such as `type` or `path`, is reached with `get` and `set`.
 *
 * @example
 * ```ts
 * import { ParamDataclass } from "@paramkit/core";
 * import assert from "node:assert/strict";
 * import { z } from "zod";
 *
 * class Pulse extends ParamDataclass({
 *   width: z.number().positive(),
 *   height: z.number().default(1),
 * }) {
 *   get area(): number {
 *     return this.width * this.height;
 *   }
 * }
 * const pulse = new Pulse({ width: 20 });
 * pulse.height = 0.5;
 * assert.equal(pulse.area, 10);
 * assert.throws(() => pulse.width = -1);
 * ```
 */
export function ParamDataclass<F extends Fields>(
  fields: F,
  options?: DataclassOptions,
): Dataclass<F> {
  return extend.call(TypedStruct, fields, options) as Dataclass<F>;
}
