import type { JoinedCheck } from "../../plugin/validator.ts";
import { isPlainObject, Misfit, type Plain, suggest } from "../../tree/mod.ts";
import { entriesOf, join } from "../../validate/compile.ts";
import { copyOf, type Members, unknownField } from "../input.ts";
import { type Indexing, readIndexing } from "./indexing.ts";
import { KINDS, parseNested } from "./kinds.ts";
import type { Label } from "./labels.ts";
import {
  attempt,
  dumpedValidators,
  hostFor,
  readShape,
  report,
  type Schema,
  type Shape,
  type Site,
  within,
} from "./schema.ts";

/** One axis of an array: a label, and the ids of its values in order. */
export interface Span {
  label: Label;
  ids: readonly number[];
}

/** A parameter's definition: everything but its values. */
export interface Spec extends Shape {
  name: string;
  /** Its place among the model's tables. */
  index: number;
  /** Its members as a dump gives them, with no `value` yet. */
  record: Members;
  check: JoinedCheck;
  /** The parameters that its validators name. */
  needs: Set<string>;
  /** The axes that a 0.1 `order` gives its arrays. */
  order?: Span[];
  /** Its own rules of growth, if it has any. */
  indexing?: Indexing;
}

const TEXT: Shape = { kind: KINDS.str, dims: 0 };
/** The members that only paramkit acts on. ParamTools needs them declared. */
export const OWN_MEMBERS: ReadonlyMap<string, Shape> = new Map([
  ["index_rate", TEXT],
  ["round_to", { kind: KINDS.float, dims: 0 }],
  ["round_mode", TEXT],
  ["former_names", { kind: KINDS.str, dims: 1 }],
]);
const COMMON = new Map([
  ...OWN_MEMBERS,
  ["title", TEXT],
  ["description", TEXT],
  ["notes", TEXT],
  ["indexed", { kind: KINDS.bool, dims: 0 }],
]);
const STRUCTURAL = ["type", "number_dims", "value", "validators"];

/** The members of the 0.1 form that add to the messages of a range. */
export const OLD_MESSAGE = /^out_of_range_(min|max)_?msg$/;

function readOrder(input: Plain, schema: Schema, site: Site): Span[] {
  const { source, param, keys } = site;
  const order = source.object(param, input, keys);
  const known = ["dim_order", "value_order", "dim_values"];
  source.refuseUnknown(param, order, known, keys);
  const key = "dim_values" in order ? "dim_values" : "value_order";
  const lists = source.object(param, order[key], [...keys, key]);
  const list = (input: Plain, ...at: string[]): Plain[] =>
    Array.isArray(input)
      ? input
      : (report(site, "Not a valid list.", ...at), []);
  return list(order.dim_order, "dim_order").flatMap((name, i) => {
    const at = within(site, "dim_order", i);
    const label = attempt(at, () => schema.space.label(name as string));
    if (!label) return [];
    const values = list(lists[label.name] ?? label.points(), key, label.name);
    const ids = values.flatMap((value, i) => {
      const id = label.read(value);
      if (!(id instanceof Misfit)) return id;
      report(site, id.reason, key, label.name, i);
      return [];
    });
    return { label, ids };
  });
}

/** Validators with the level that a 0.1 `out_of_range_action` asks for. */
function withAction(record: Members, site: Site): Plain {
  const { out_of_range_action: action = "stop", validators = {} } = record;
  if (action !== "stop" && action !== "warn") {
    report(site, `Must be "stop" or "warn".`, "out_of_range_action");
  }
  if (action !== "warn" || !isPlainObject(validators)) return validators;
  const copy = copyOf(validators) as Members;
  for (const options of [copy.range, copy.date_range]) {
    if (isPlainObject(options)) options.level ??= "warn";
  }
  return copy;
}

function readMembers(input: Members, schema: Schema, site: Site): Members {
  const record: Members = {};
  for (const key of Object.keys(input)) {
    const isOldText = schema.isOld && OLD_MESSAGE.test(key);
    const shape = schema.members.get(key) ?? COMMON.get(key) ??
      (isOldText ? TEXT : undefined);
    if (STRUCTURAL.includes(key)) record[key] = null;
    else if (shape && key !== "__proto__") {
      const fail = (message: string, trail: number[]) =>
        report(site, message, key, ...trail);
      record[key] = parseNested(shape.kind, shape.dims, input[key], fail, true);
    } else if (!(schema.isOld && /^(order|out_of_range_action)$/.test(key))) {
      const known = [...STRUCTURAL, ...COMMON.keys(), ...schema.members.keys()];
      const hint = /^out_of_range|^order$/.test(key)
        ? ". It is of the 0.1 form, which needs its schema file as well"
        : "";
      report(site, unknownField(key, known) + hint, key);
    }
  }
  return record;
}

/** Reads all of a parameter but its values. `names` holds every parameter's. */
export function readSpec(
  input: Members,
  index: number,
  schema: Schema,
  names: ReadonlySet<string>,
  site: Site,
): Spec | undefined {
  const name = site.param;
  const known = site.source.issues.length;
  const record = readMembers(input, schema, site);
  const isRead = site.source.issues.length === known;
  for (const key of ["title", "value"]) {
    if (input[key] !== undefined) continue;
    report(site, `Missing data for required field: ${key}.`);
  }
  const shape = readShape(input, site);
  if (!shape) return undefined;
  const { kind, dims } = shape;
  const validators = schema.isOld ? withAction(input, site) : input.validators;
  const needs = new Set<string>();
  const host = hostFor(site, name, kind, {
    isName: (text) => text === "default" || names.has(text),
    refer(other) {
      if (other === "default" || names.has(other)) return void needs.add(other);
      return `'${other}' is not a specified parameter${suggest(other, names)}`;
    },
  });
  const check = attempt(site, () => join(entriesOf(validators ?? {}, host))) ??
    (() => undefined);
  record.type = kind.name;
  record.number_dims = dims;
  record.validators = dumpedValidators(validators, kind);
  const order = schema.isOld && input.order !== undefined
    ? readOrder(input.order, schema, within(site, "order"))
    : undefined;
  // A member that is misspelt or malformed would seem to be missing as well.
  const indexing = isRead ? readIndexing(record, site) : undefined;
  return { name, index, kind, dims, record, check, needs, order, indexing };
}
