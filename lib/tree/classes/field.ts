import { CHANGED } from "../edit.ts";
import { ValueError } from "../errors.ts";
import { ParamContainer } from "../nodes/container.ts";
import { isContainer } from "../nodes/is_container.ts";
import { ParamList } from "../nodes/list.ts";
import { Param } from "../param.ts";
import { Misfit } from "../values/fit.ts";
import { describe } from "../values/text.ts";
import type { ParamClass } from "./names.ts";
import { isStandardSchema, type StandardSchema } from "./standard_schema.ts";
import { unview } from "../view/binding.ts";
import { type Form, snapshot, view } from "./view.ts";

/** What a field may hold: what a schema accepts, or an instance of a class. */
export type FieldType = StandardSchema | ParamClass;

/** The static type of a field's property. */
export type FieldValue<F> = F extends Defaulted<infer T> ? FieldValue<T>
  : F extends StandardSchema<unknown, infer Output> ? Output
  : F extends ParamClass<infer Instance> ? Instance
  : never;

/** A field with a default, as {@linkcode withDefault} makes it. */
export interface Defaulted<F extends FieldType = FieldType> {
  /** What the field may hold. */
  readonly fieldType: F;
  /** Gives the value for a new instance. */
  readonly makeDefault: () => unknown;
}

/**
 * Gives a field a default, or a function that makes one for each instance. Use
 * it for a class, or for a schema that has no way to carry a default itself.
 *
 * @example
 * ```ts
 * import { ParamDataclass, ParamList, withDefault } from "@paramkit/core";
 *
 * class Sweep extends ParamDataclass({
 *   points: withDefault(ParamList, () => new ParamList()),
 * }) {}
 * new Sweep().points.push(1.5);
 * ```
 */
export function withDefault<F extends FieldType>(
  fieldType: F,
  value: NoInfer<FieldValue<F> | (() => FieldValue<F>)>,
): Defaulted<F> {
  const makeDefault = typeof value === "function"
    ? value as () => unknown
    : () => value instanceof Param ? value.clone() : value;
  return { fieldType, makeDefault };
}

const FORMS: Form[] = ["usual", "Date", "bigint"];

/**
 * Gives a list a class name, since ParamDB stores a ParamList and a plain list
 * differently.
 */
function named(list: ParamList): ParamList {
  if (list._className !== undefined) return list;
  // One that has a parent would be copied in any case.
  const own = list._parent ? list.clone() : list;
  own._className = "ParamList";
  own._state |= CHANGED;
  own._memo = undefined;
  return own;
}

/** One field of a typed class. */
export class Field {
  readonly #schema: StandardSchema | undefined;
  readonly #makeDefault: (() => unknown) | undefined;
  /** The class that the field's value is an instance of, if it names one. */
  readonly class: ParamClass | undefined;
  /** The form in which the schema last accepted a node. */
  #form: Form = "usual";

  constructor(name: string, spec: FieldType | Defaulted) {
    const isDefaulted = typeof spec === "object" && spec !== null &&
      "makeDefault" in spec;
    const type = isDefaulted ? spec.fieldType : spec;
    if (isDefaulted) this.#makeDefault = spec.makeDefault;
    if (isStandardSchema(type)) this.#schema = type;
    else if (
      typeof type === "function" && type.prototype instanceof ParamContainer
    ) this.class = type;
    else {
      throw new ValueError(
        `Cannot declare the field ${name} as ${describe(type)}: ` +
          `expected a Standard Schema or a class of lists or structs`,
      );
    }
  }

  /** What the field makes of a value, or why it refuses it. */
  parse(value: unknown): unknown {
    if (this.class) {
      return value instanceof this.class
        ? value
        : new Misfit(`expected a ${this.class.name}`);
    }
    const result = this.#schema!["~standard"].validate(value);
    if (result instanceof Promise) {
      result.catch(() => {});
      return new Misfit(
        "its schema is asynchronous, which a field's cannot be",
      );
    }
    if (!result.issues) return result.value;
    const reasons = result.issues.map(({ message, path = [] }) => {
      const keys = [...path].map((step) =>
        String(typeof step === "object" ? step.key : step)
      );
      return keys.length ? `${message} (at ${keys.join(".")})` : message;
    });
    return new Misfit(reasons.join("; "));
  }

  /** Like `parse`, but a node is checked and kept, so that it keeps its type. */
  accept(input: unknown): unknown {
    const value = unview(input);
    if (this.class === ParamList && value instanceof ParamList) {
      return named(value);
    }
    return value instanceof Param
      ? this.check(value) ?? value
      : this.parse(value);
  }

  /** The default, which is a `Misfit` when the field must be given. */
  default(): unknown {
    return this.#makeDefault ? this.#makeDefault() : this.parse(undefined);
  }

  /** Why the field cannot hold a node, if it cannot. */
  check(node: Param): Misfit | undefined {
    const tryForm = (form: Form) =>
      this.parse(this.class ? node : snapshot(node, form));
    const first = tryForm(this.#form);
    if (!(first instanceof Misfit)) return undefined;
    const other = FORMS.find((form) =>
      form !== this.#form && !(tryForm(form) instanceof Misfit)
    );
    if (!other) return first;
    this.#form = other;
  }

  /** What the field's property gives for its node. */
  read(node: Param): unknown {
    if (this.class && isContainer(node)) return node;
    return view(node, this.#form);
  }
}
