import { type Registry, unknownPartHint } from "../plugin/registry.ts";
import type {
  Finding,
  JoinedCheck,
  Level,
  Validator,
  ValidatorContext,
  ValidatorOptions,
} from "../plugin/validator.ts";
import {
  describe,
  isContainer,
  isPlainObject,
  type Key,
  type Param,
  ParamError,
  type Place,
  placeOf,
  type Plain,
  PluginError,
  printWarning,
  suggest,
  ValueError,
} from "../tree/mod.ts";
import { pythonText } from "../plugin/plain_values.ts";

/** What validators are applied to: a rule's nodes, a parameter or a label. */
export interface Host
  extends Pick<ValidatorContext, "type" | "literal" | "isName"> {
  readonly registry: Registry;
  /** What messages call it. */
  readonly name: string;
  /** Notes that a validator depends on another value, or says why it cannot. */
  refer(name: string): string | undefined;
  /** Where the keys lead to from the map of validators. */
  place(keys: readonly Key[]): Place;
  /** The node that they lead to, if the map was read from a tree. */
  node(keys: readonly Key[]): Param | undefined;
}

/** One entry of a map of validators, ready to be compiled. */
export interface Entry {
  validator: Validator;
  options: ValidatorOptions;
  context: ValidatorContext;
  level: Level;
}

/** The node that keys lead to, or the last one on the way. */
export function nodeAt(root: Param, keys: readonly Key[]): Param {
  let node = root;
  for (const key of keys) {
    const next = isContainer(node) ? node.getAll(key).at(-1) : undefined;
    if (!next) break;
    node = next;
  }
  return node;
}

/** The place of that node. */
export function placeAt(root: Param, keys: readonly Key[]): Place {
  return placeOf(nodeAt(root, keys));
}

/** Refuses options that a call does not take, such as `label_to_extend`. */
export function checkOptions(options: object, known: readonly string[]): void {
  const stray = Object.keys(options).find((key) => !known.includes(key));
  if (stray === undefined) return;
  throw new ValueError(
    `Cannot use the option ${stray}: expected one of ${known.join(", ")}` +
      suggest(stray.replaceAll("_", ""), known),
  );
}

/** Finds each validator of a map, and checks the options that all share. */
export function entriesOf(
  map: unknown,
  host: Host,
  keys: readonly Key[] = [],
  outer: Level = "error",
): Entry[] {
  const fail = (what: string, reason: string, ...more: Key[]) =>
    new ValueError(
      `Cannot read the ${what} of ${host.name}: ${reason}`,
      host.place([...keys, ...more]),
    );
  if (!isPlainObject(map)) {
    throw fail(
      "validators",
      `expected an object such as {"range": {"min": 0}}, not ${describe(map)}`,
    );
  }
  return Object.keys(map).map((name) => {
    const validator = host.registry.find("validators", name);
    if (!validator) {
      const names = host.registry.all("validators").map((v) => v.name);
      const reason = `${describe(name)} is not one of ${names.join(", ")}`;
      throw fail("validators", reason + unknownPartHint(name, names), name);
    }
    const error = (reason: string, ...more: Key[]) =>
      fail(`${name} validator`, reason, name, ...more);
    const options = map[name] as ValidatorOptions;
    if (!isPlainObject(options)) {
      throw error(`expected an object of options, not ${describe(options)}`);
    }
    for (const key of validator.options ? Object.keys(options) : []) {
      if (validator.options!.includes(key)) continue;
      if (key === "level" || key === "message") continue;
      const known = [...validator.options!, "level", "message"];
      const reason = `${describe(key)} is not one of ${known.join(", ")}`;
      throw error(reason + suggest(key, known), key);
    }
    const level = options.level ?? outer;
    if (level !== "error" && level !== "warn") {
      throw error(`level must be "error" or "warn"`, "level");
    }
    const context: ValidatorContext = {
      type: host.type,
      literal: host.literal,
      isName: host.isName,
      show: (...more) =>
        pythonText(
          more.reduce((value: unknown, key) => Object(value)[key], options),
          host.node([...keys, name, ...more])?.type === "f64",
        ),
      error,
      refer(other) {
        const reason = host.refer(other);
        if (reason) throw error(reason);
      },
      nested: (key) =>
        join(entriesOf(options[key] ?? {}, host, [...keys, name, key], level)),
    };
    return { validator, options, context, level };
  });
}

/** Makes sure that a fault in a plugin names the plugin's part. */
export function blamed(error: unknown, part: string): ParamError {
  if (error instanceof ParamError) return error;
  const reason = error instanceof Error ? error.message : String(error);
  return new PluginError(`Cannot use ${part}: ${reason}`, {}, { cause: error });
}

const EXPECTED = "a message, a list of { message }, or undefined";

/** The validators whose booleans have been warned of. */
const warned = new WeakSet<Validator>();

/** What a check gave, as findings. A plugin's types are not checked when it loads. */
function findingsIn(found: unknown, validator: Validator): readonly Finding[] {
  // `isBad && "message"` and `isGood || "message"` both work, so this only warns.
  if (typeof found === "boolean" && !warned.has(validator)) {
    warned.add(validator);
    printWarning(
      `The validator "${validator.name}" gave ${found}, which counts as a pass. Its check should give ${EXPECTED}`,
    );
  }
  if (!found || found === true) return [];
  if (typeof found === "string") return [{ message: found }];
  const isFinding = (one?: Finding) => typeof one?.message === "string";
  if (Array.isArray(found) && found.every(isFinding)) return found;
  if (found instanceof Promise) {
    found.catch(() => {});
    throw new TypeError("its check is async, and must give its answer at once");
  }
  throw new TypeError(`its check gave ${describe(found)}, not ${EXPECTED}`);
}

function compileOne(
  { validator, options, context, level }: Entry,
): JoinedCheck {
  const part = `the validator "${validator.name}"`;
  const note = options.message;
  const finish = (finding: Finding): Finding => ({
    bound: finding.bound,
    level: finding.level ?? level,
    message: note ? `${finding.message.trimEnd()} (${note})` : finding.message,
  });
  try {
    const check = validator.compile(options, context);
    return (value: Plain, subject) => {
      try {
        const found = check(value, subject);
        if (found === undefined) return undefined;
        const findings = findingsIn(found, validator);
        return findings.length > 0 ? findings.map(finish) : undefined;
      } catch (error) {
        throw blamed(error, part);
      }
    };
  } catch (error) {
    throw blamed(error, part);
  }
}

/** One check that runs every entry. */
export function join(entries: readonly Entry[]): JoinedCheck {
  const checks = entries.map(compileOne);
  if (checks.length === 1) return checks[0];
  return (value, subject) => {
    let all: Finding[] | undefined;
    for (const check of checks) {
      const found = check(value, subject);
      if (found) all = all ? all.concat(found) : found;
    }
    return all;
  };
}
