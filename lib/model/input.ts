import type { Level } from "../plugin/validator.ts";
import {
  describe,
  formatPath,
  isContainer,
  isPlainObject,
  type Key,
  keyText,
  Param,
  PathError,
  type Place,
  placeOf,
  type Plain,
  setOwn,
  type Step,
  suggest,
  ValueError,
} from "../tree/mod.ts";
import { nodeAt } from "../validate/compile.ts";
import type { Issue } from "../validate/issue.ts";

/** An object of plain values. */
export type Members = Record<string, Plain>;

/** A defaults file or an adjustment as plain values, with the file and line of each. */
export class Input {
  readonly data: Members;
  readonly #root: Param | undefined;

  /**
   * `what` names the input in messages. Problems are added to `issues`. A table
   * is read by its nodes, so with `isTable` there is no `data`.
   */
  constructor(
    input: unknown,
    what: string,
    readonly issues: Issue[],
    isTable = false,
  ) {
    const isTree = input instanceof Map ||
      typeof (input as { toTree?: unknown })?.toTree === "function";
    const root = isTree ? Param.from(input) : input;
    this.#root = root instanceof Param ? root : undefined;
    const data = isTable ? {} : this.#root ? this.#plain(this.#root) : input;
    if (!isPlainObject(data)) {
      const given = Array.isArray(data) ? "a list" : describe(data);
      throw new ValueError(
        `Cannot read ${given} as ${what}: expected an object${loadHint(input)}`,
        this.place([]),
      );
    }
    this.data = data as Members;
  }

  /** As `toJSON`, but every repeated key is reported, and not only the first. */
  #plain(node: Param): Plain {
    try {
      return node.toJSON();
    } catch (error) {
      if (!(error instanceof PathError && isContainer(node))) throw error;
    }
    if (node.type === "list") return [...node].map((item) => this.#plain(item));
    const [object, seen] = [{}, new Map<string, Param>()];
    for (const [key, child] of node.entries()) {
      const [name, first] = [keyText(key), seen.get(keyText(key))];
      setOwn(object, name, this.#plain(child));
      seen.set(name, child);
      if (!first) continue;
      const [isSame, { line }] = [first.equals(child), placeOf(first)];
      this.issues.push({
        ...placeOf(child),
        param: "schema",
        level: isSame ? "warn" : "error",
        message: `Duplicate key: ${name} is also given ` +
          (line ? `on line ${line}` : "earlier") +
          (isSame ? "." : ", with another value."),
      });
    }
    return object;
  }

  /** The node that keys lead to, or the last on the way, if there is a tree. */
  node(keys: readonly Key[]): Param | undefined {
    return this.#root && nodeAt(this.#root, keys);
  }

  /** The file, line and path that keys lead to, as far as they are known. */
  place(keys: readonly Key[]): Place {
    const node = this.node(keys);
    if (node) return placeOf(node);
    const steps: Step[] = [];
    let part: unknown = this.data;
    for (const key of keys) {
      if (typeof part !== "object" || !Object.hasOwn(part ?? {}, key)) break;
      part = (part as Members)[key];
      steps.push(
        typeof key === "number"
          ? { kind: "index", index: key }
          : { kind: "key", key },
      );
    }
    return { path: formatPath(steps) };
  }

  /** Records a problem at the place that keys lead to. */
  report(
    param: string,
    message: string,
    keys: readonly Key[],
    level: Level = "error",
  ): void {
    this.issues.push({ ...this.place(keys), param, level, message });
  }

  /** Reports each key of an object that is not one of `known`. */
  refuseUnknown(
    param: string,
    object: object,
    known: readonly string[],
    keys: readonly Key[],
  ): void {
    for (const key of Object.keys(object)) {
      if (known.includes(key)) continue;
      this.report(param, unknownField(key, known), [...keys, key]);
    }
  }

  /** The object that lies at some keys. Anything else is reported. */
  object(param: string, input: unknown, keys: readonly Key[]): Members {
    if (isPlainObject(input)) return input as Members;
    if (input !== undefined) {
      this.report(param, `Not a valid object: ${describe(input)}.`, keys);
    }
    return {};
  }
}

/** ParamTools' message for a name that it does not know, with the nearest ones. */
export function unknownField(name: string, known: Iterable<string>): string {
  return `Unknown field: ${name}${suggest(name, known)}`;
}

/** A hint for a file name or a promise that was given in place of a loaded file. */
export function loadHint(input: unknown): string {
  const isUnread = typeof input === "string" || input instanceof URL ||
    input instanceof Promise;
  return isUnread ? ". Read a file with await load()" : "";
}

/** The labels that a call was given. A lone value, such as a year, is refused. */
export function labelPairs(labels: unknown): [string, unknown][] {
  if (isPlainObject(labels)) return Object.entries(labels);
  const reason = "expected an object such as { year: 2026 }";
  throw new ValueError(`Cannot read ${describe(labels)} as labels: ${reason}`);
}

/** A copy that shares no array or object with the original. */
export function copyOf(value: Plain): Plain {
  if (typeof value !== "object") return value;
  if (Array.isArray(value)) return value.map(copyOf);
  if (!isPlainObject(value)) return value;
  const copy = {};
  for (const key in value) setOwn(copy, key, copyOf(value[key] as Plain));
  return copy;
}
