import { limits } from "../../plugin/limits.ts";
import { readDate } from "../../plugin/plain_values.ts";
import type { Registry } from "../../plugin/registry.ts";
import type { Grid, JoinedCheck } from "../../plugin/validator.ts";
import {
  describe,
  isPlainObject,
  type Key,
  MAX_DEPTH,
  Misfit,
  ParamError,
  type Plain,
  suggest,
} from "../../tree/mod.ts";
import { blamed, entriesOf, type Host, join } from "../../validate/compile.ts";
import { copyOf, type Input, type Members } from "../input.ts";
import { findKind, type Kind, KINDS, notValid, UNCHECKED } from "./kinds.ts";
import { Label, MAX_LABELS, Space } from "./labels.ts";

/** The settings that a defaults file may give under `schema.operators`. */
export interface Operators {
  /** Whether each parameter's property is an array, and not value objects. */
  arrayFirst: boolean;
  /** The label along which gaps are filled and adjustments carry forward. */
  labelToExtend: string | null;
  /** Whether `indexed` parameters grow by their rates as they are filled. */
  usesExtendFunc: boolean;
}

/** The type of a value or a member, and how deep its lists nest. */
export interface Shape {
  kind: Kind;
  dims: number;
}

/** A schema, read and checked. */
export interface Schema {
  space: Space;
  /** The extra members that parameters may have. */
  members: Map<string, Shape>;
  operators: Partial<Operators>;
  /** Whether it is in the form of ParamTools 0.1. */
  isOld: boolean;
  /** The name that a schema of that form has. */
  name: Plain;
}

/** Where a part of a file is read, and what it belongs to. */
export interface Site {
  source: Input;
  registry: Registry;
  /** The parameter's name, or `schema`. */
  param: string;
  keys: readonly Key[];
}

const OLD_KEYS = ["schema_name", "dims", "optional", "optional_params"];
const KEYS = ["labels", "additional_members", "operators", "paramkit"];

/** The site of a member. */
export function within(site: Site, ...keys: Key[]): Site {
  return { ...site, keys: [...site.keys, ...keys] };
}

/** Reports a problem at a site, or at a member of it. */
export function report(site: Site, message: string, ...keys: Key[]): void {
  site.source.report(site.param, message, [...site.keys, ...keys]);
}

/** Reads `type` and `number_dims`. */
export function readShape(record: Members, site: Site): Shape | undefined {
  const kind = record.type === undefined
    ? new Misfit("Missing data for required field: type.")
    : findKind(record.type, site.registry);
  const dims = KINDS.int.parse(record.number_dims ?? 0, true) as number;
  if (kind instanceof Misfit) report(site, kind.reason, "type");
  else if (dims >= 0 && dims < MAX_DEPTH) return { kind, dims };
  else {
    const { reason } = notValid("number_dims", record.number_dims);
    report(site, reason, "number_dims");
  }
}

/** What validators are compiled with. `refer` gives the reason if a name is invalid. */
export function hostFor(
  site: Site,
  name: string,
  kind: Kind,
  names: Pick<Host, "isName" | "refer">,
): Host {
  const keys = (more: readonly Key[]) => [...site.keys, "validators", ...more];
  return {
    ...names,
    name,
    registry: site.registry,
    type: kind.name,
    literal(input) {
      const value = input === null ? null : kind.parse(input);
      const isNumeric = kind === KINDS.float || kind === KINDS.int;
      return value instanceof Misfit || isNumeric ? input : value;
    },
    place: (more) => site.source.place(keys(more)),
    node: (more) => site.source.node(keys(more)),
  };
}

/** Runs `read`, and turns the error that it may throw into a reported problem. */
export function attempt<T>(site: Site, read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof ParamError)) throw error;
    const { file, line, column, offset, path, reason } = error;
    const place = path === undefined
      ? site.source.place(site.keys)
      : { file, line, column, offset, path };
    const { param, source } = site;
    source.issues.push({ ...place, param, level: "error", message: reason });
  }
}

/** Validators as ParamTools dumps and reads them: each `is` and date spelt out. */
export function dumpedValidators(
  validators: Plain | undefined,
  kind: Kind,
): Plain {
  const copy = copyOf(validators ?? {}) as Members;
  const ranges = kind === KINDS.date ? [copy.range, copy.date_range] : [];
  for (const range of ranges) {
    if (!isPlainObject(range)) continue;
    for (const side of ["min", "max"]) {
      const date = readDate(range[side]);
      if (date) range[side] = String(date);
    }
  }
  const when = copy?.when as Members | undefined;
  if (when?.constructor !== Object) return copy;
  if (when.is !== undefined && when.is?.constructor !== Object) {
    when.is = { equal_to: when.is };
  }
  for (const key of ["then", "otherwise"]) {
    if (when[key]) when[key] = dumpedValidators(when[key], kind);
  }
  return copy;
}

function readLabel(name: string, axis: number, input: Plain, site: Site) {
  const record = site.source.object("schema", input, site.keys);
  const known = ["type", "number_dims", "validators"];
  site.source.refuseUnknown("schema", record, known, site.keys);
  if (name === "value" || name === "_auto" || name === "__proto__") {
    report(site, `A label cannot be called ${name}.`);
  }
  const { kind = UNCHECKED, dims = 0 } = readShape(record, site) ?? {};
  const wanted = kind === KINDS.date ? "a date as YYYY-MM-DD" : "a number";
  const host = hostFor(site, `the label ${name}`, kind, {
    isName: () => false,
    refer: (other) =>
      `${
        describe(other)
      } is not ${wanted}, and a label's bound cannot name a parameter`,
  });
  let grid: Grid = [];
  let check: JoinedCheck = () => undefined;
  attempt(site, () => {
    const entries = entriesOf(record.validators ?? {}, host);
    const giver = entries.find(({ validator }) => validator.grid);
    const joined = join(entries);
    try {
      grid = giver?.validator.grid?.(giver.options, giver.context) ??
        kind.grid ?? [];
    } catch (error) {
      throw blamed(error, `the validator "${giver!.validator.name}"`);
    }
    check = joined;
  });
  const validators = dumpedValidators(record.validators, kind);
  const dumped = { type: kind.name, number_dims: dims, validators };
  return new Label(name, axis, kind, grid, dumped, check);
}

function readMember(name: string, input: Plain, site: Site): Shape {
  const { source, keys, registry } = site;
  const record = source.object("schema", input, keys);
  source.refuseUnknown("schema", record, ["type", "number_dims"], keys);
  const { type } = record;
  if (
    typeof type !== "string" || !(findKind(type, registry) instanceof Misfit)
  ) {
    return readShape(record, site) ?? { kind: UNCHECKED, dims: 0 };
  }
  const near = suggest(type, Object.keys(KINDS)) || ".";
  const message =
    `No plugin brings the type ${type}, so ${name} is kept unchecked`;
  source.report("schema", message + near, [...keys, "type"], "warn");
  const dims = readShape({ ...record, type: "str" }, site)?.dims ?? 0;
  return { kind: { ...UNCHECKED, name: type }, dims };
}

function readOperators(input: Plain, site: Site): Partial<Operators> {
  const record = site.source.object("schema", input, site.keys);
  const known = ["array_first", "label_to_extend", "uses_extend_func"];
  site.source.refuseUnknown("schema", record, known, site.keys);
  const [arrayFirst, labelToExtend, usesExtendFunc] = known.map((key) => {
    if (record[key] === undefined || record[key] === null) return undefined;
    const kind = key === "label_to_extend" ? KINDS.str : KINDS.bool;
    const value = kind.parse(record[key]);
    return value instanceof Misfit ? report(site, value.reason, key) : value;
  });
  return { arrayFirst, labelToExtend, usesExtendFunc } as Partial<Operators>;
}

/** Reads a schema in the form of ParamTools 0.20 or 0.1. */
export function readSchema(record: Members, site: Site): Schema {
  const { source, keys } = site;
  const isOld = OLD_KEYS.some((key) => key in record);
  source.refuseUnknown("schema", record, [...KEYS, ...OLD_KEYS], keys);
  const entries = (...names: string[]) =>
    names.flatMap((key) =>
      Object.entries(source.object("schema", record[key], [...keys, key]))
        .map(([name, input]) => ({ name, input, at: within(site, key, name) }))
    );
  const labels = entries("labels", "dims");
  if (labels.length > MAX_LABELS) {
    report(site, `The schema is past the limit of ${MAX_LABELS} labels.`);
    labels.length = MAX_LABELS;
  }
  const members = entries("additional_members", "optional", "optional_params");
  const read: Label[] = [];
  let points = 0;
  for (const { name, input, at } of labels) {
    read.push(readLabel(name, read.length, input, at));
    points += read.at(-1)!.size;
    if (points <= limits.gridPoints) continue;
    report(
      at,
      `The grids together are past the limit of ${limits.gridPoints} points.`,
    );
    break;
  }
  return {
    space: new Space(read),
    members: new Map(
      members.map(({ name, input, at }) => [name, readMember(name, input, at)]),
    ),
    operators: readOperators(record.operators, within(site, "operators")),
    isOld,
    name: record.schema_name ?? "",
  };
}
