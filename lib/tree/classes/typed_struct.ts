import {
  CHANGED,
  CHECK_EDIT,
  fileOf,
  ON_READY,
  RESHAPED,
  stampOf,
} from "../edit.ts";
import { ValueError } from "../errors.ts";
import { keyText } from "../keys.ts";
import { keepUnit } from "../meaning/unit.ts";
import { suggest } from "../nearest.ts";
import { ParamStruct } from "../nodes/struct.ts";
import type { Param } from "../param.ts";
import { pathOf } from "../path/text.ts";
import { isPlainObject } from "../plain.ts";
import type { Key, ParamInput } from "../types.ts";
import { Misfit } from "../values/fit.ts";
import { describe } from "../values/text.ts";
import { catchUnknownNames } from "./dynamic.ts";
import type { Field } from "./field.ts";
import { setLoosely } from "./view.ts";

/** When a typed class checks its fields: always, never, or only as it is made. */
export type Checks = boolean | "construction";

/** The fields of a typed class, and when they are checked. */
export interface Declaration {
  fields: ReadonlyMap<string, Field>;
  checks: Checks;
}

/** The members for a new instance, checked, with defaults added. */
function membersFor(
  name: string,
  { fields, checks }: Declaration,
  given: unknown,
): [Key, ParamInput][] {
  if (!isPlainObject(given)) {
    throw new ValueError(
      `Cannot make a ${name} from ${
        describe(given)
      }: expected an object of its fields`,
    );
  }
  const problems = Object.keys(given).filter((key) => !fields.has(key))
    .map((key) => `it has no field ${key}${suggest(key, fields.keys())}`);
  const members: [Key, ParamInput][] = [];
  for (const [key, field] of fields) {
    const isGiven = Object.hasOwn(given, key) && given[key] !== undefined;
    const input = isGiven ? given[key] : field.default();
    const value = checks && input !== undefined && !(input instanceof Misfit)
      ? field.accept(input)
      : input;
    if (input instanceof Misfit) problems.push(`${key} is missing`);
    else if (value instanceof Misfit) {
      problems.push(
        `${isGiven ? "" : "the default of "}${key} is ${
          describe(input)
        }: ${value.reason}`,
      );
    } else if (value !== undefined) members.push([key, value as ParamInput]);
  }
  if (problems.length === 0) return members;
  throw new ValueError(`Cannot make a ${name}: ${problems.join("; ")}`);
}

/** A class's name. Those that `ParamDataclass` gives all have the same one. */
function nameOfClass(made: typeof TypedStruct): string {
  if (!Object.hasOwn(made.prototype, "_declaration")) return made.name;
  throw new ValueError(
    "Cannot make an instance of a class with no name to be stored under: " +
      "declare it as class Name extends ParamDataclass({ … }) {}",
  );
}

/** The instance that is having a checked value put in. */
let trusted: TypedStruct | undefined;

/** The base of every class that `ParamDataclass` makes. */
export class TypedStruct extends ParamStruct {
  /** @internal */
  declare _declaration: Declaration;

  static {
    catchUnknownNames(this.prototype, {
      set(node, name): void {
        const hint = suggest(name, node._declaration.fields.keys());
        throw refusal(
          node,
          `Cannot set ${name}: a ${node._className} has no such field${hint}`,
        );
      },
    });
  }

  /** Makes an instance from its fields. */
  constructor(given: unknown = {}) {
    super(
      membersFor(
        nameOfClass(new.target),
        new.target.prototype._declaration,
        given,
      ),
    );
    this[ON_READY](false);
  }

  /** Runs once the fields are there: when an instance is made, copied or loaded. */
  init(): void {}

  /** @internal */
  override _admits(key: Key): boolean {
    return this._declaration.fields.has(keyText(key));
  }

  /** @internal A subclass's own constructor may take anything, and does not run. */
  override _another(inputs: readonly unknown[], keys: readonly Key[]): Param {
    const given = Object.fromEntries(
      keys.map((k, i) => [keyText(k), inputs[i]]),
    );
    const made = Reflect.construct(TypedStruct, [given], this.constructor);
    made._className = this._className;
    return made;
  }

  /** @internal */
  override [ON_READY](wasRead: boolean): void {
    const { fields, checks } = this._declaration;
    if (wasRead) {
      for (const [key, field] of fields) addDefault(this, key, field);
    }
    if (wasRead && checks) checkMembers(this, "load");
    // Even unchecked, a field learns from its node which form its schema wants.
    else {for (const [key, field] of fields) {
        this.getAll(key).forEach((node) => field.check(node));
      }}
    this.init();
  }

  /** @internal */
  override [CHECK_EDIT](child: Param | undefined): void {
    if (this._declaration.checks !== true || trusted === this) return;
    if (!child) return checkMembers(this, "change");
    checkMember(
      this,
      keyText(this._keys[this._indexOf(child)]),
      child,
      "change",
    );
  }
}

function refusal(node: Param, message: string): ValueError {
  return new ValueError(message, { file: fileOf(node), path: pathOf(node) });
}

function fieldName(node: TypedStruct, key: string): string {
  return `${node._parent ? pathOf(node) : node._className}.${key}`;
}

function checkMember(
  node: TypedStruct,
  key: string,
  member: Param | undefined,
  action: string,
): void {
  const { fields } = node._declaration;
  const field = fields.get(key);
  const reason = !field
    ? `a ${node._className} has no such field${suggest(key, fields.keys())}`
    : member
    ? field.check(member)?.reason
    : field.default() === undefined
    ? undefined
    : `a ${node._className} needs this field`;
  if (reason) {
    throw refusal(node, `Cannot ${action} ${fieldName(node, key)}: ${reason}`);
  }
}

function checkMembers(node: TypedStruct, action: string): void {
  for (
    const key of new Set([
      ...node._keys.map(keyText),
      ...node._declaration.fields.keys(),
    ])
  ) {
    checkMember(node, key, node.has(key) ? node.get(key) : undefined, action);
  }
}

/** Arrays of children of which one has changed, but has kept its stamp. */
export const amended = new WeakSet<readonly Param[]>();

/** Adds a field that the class has gained since the instance was stored. */
function addDefault(node: TypedStruct, key: string, field: Field): void {
  const value = node.has(key) ? undefined : field.default();
  if (value === undefined || value instanceof Misfit) return;
  const [member] = node._adopt([value]);
  member._stamp = stampOf(node);
  node._setChildren([...node._children, member], [...node._keys, key]);
  node._state |= RESHAPED;
  for (let up: Param | undefined = node; up; up = up._parent) {
    up._state |= CHANGED;
    up._memo = undefined;
    // A long list may have no array yet, and then no layout is cached for it.
    if (up._parent?._nodes) amended.add(up._parent._nodes);
  }
}

/** The getter of a field's property. */
export function readField(node: TypedStruct, key: string): unknown {
  const at = node._children && node._table!.find(key);
  return at < 0
    ? undefined
    : node._declaration.fields.get(key)!.read(node._nodes![at]);
}

/** The setter of a field's property. */
export function writeField(
  node: TypedStruct,
  key: string,
  input: unknown,
): void {
  const { fields, checks } = node._declaration;
  const field = fields.get(key)!;
  const given = keepUnit(node.getAll(key)[0], input);
  const value = checks === true ? field.accept(given) : given;
  if (value instanceof Misfit) {
    throw refusal(
      node,
      `Cannot set ${fieldName(node, key)} to ${
        describe(input)
      }: ${value.reason}`,
    );
  }
  trusted = node;
  try {
    if (value !== undefined) setLoosely(node, key, value);
    else if (node.has(key)) node.delete(key);
  } finally {
    trusted = undefined;
  }
  node.getAll(key).forEach((member) => field.check(member));
}
