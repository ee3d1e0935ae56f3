import { PathError } from "../errors.ts";
import { HASH_END, isHex, noteTypedName } from "../values/hash.ts";
import type { Key } from "../types.ts";

/** A test other than equality. */
export type Operator = "!=" | "<" | "<=" | ">" | ">=";

/** `key=text`, or the same with another operator. */
export interface Test {
  key: Key;
  text: string;
  operator?: Operator;
}

/** One step of a path. */
export type Step =
  /** `name`, `["a.b"]` or `0x…`, with `#n` to pick one repeat. */
  | { kind: "key"; key: Key; repeat?: number }
  /** `[3]` or `[-1]`. */
  | { kind: "index"; index: number }
  /**
   * A step that is meant to match many: `[*]` or `*`, `**` with `isDeep`, or the
   * children that pass `tests`, of which some have an operator.
   */
  | { kind: "all"; isDeep?: boolean; tests?: Test[] }
  /** `[key=value]`, or several such tests with commas between. */
  | { kind: "filter"; tests: Test[] };

const BARE_KEY = /[^.[\]"=#*,\s]+/y;
const BARE_VALUE = /[^[\]",]*/y;
const QUOTED = /"(?:[^"\\]|\\.)*"/y;
const INDEX = / *-?\d+ *(?=\])/y;
const REPEAT = /-?\d+/y;
const OPERATOR = /!=|[<>]=?/y;
/**
 * An unquoted key before an operator. Elsewhere, a key may contain an operator's
 * characters.
 */
const COMPARISON = /[^[\]"=,<>]+?(?=[<>]|[!=]=)/y;
const SPACE = / */y;
/** What shows that a bare value is really several tests, or is in the wrong quotes. */
const JOINED = /[=<>]|&&|\|\|/;
const MISQUOTED = /^['`‘“].*['`’”]$/;

/** What to write instead of an unquoted value that looks like a mistake. */
export function slipInValue(text: string): string | undefined {
  if (MISQUOTED.test(text)) return "a value in double quotes or in none";
  if (JOINED.test(text)) {
    return "a comma between tests, or a value in double quotes,";
  }
}

/** Whether a name may stand in a path without quotes. */
export function isBareKey(name: string): boolean {
  BARE_KEY.lastIndex = 0;
  return BARE_KEY.exec(name)?.[0] === name && !isHex(name) &&
    !/[<>!]/.test(name) && (/^[ -~]*$/.test(name) || !/\p{C}/u.test(name));
}

/** Splits a path into steps. The empty path, like `.`, has none. */
export function parsePath(path: string): Step[] {
  if (typeof path !== "string") {
    throw new PathError(`Cannot read the path ${String(path)}: expected text`);
  }
  const steps: Step[] = [];
  let at = path.startsWith(".") ? 1 : 0;

  function fail(wanted: string): never {
    throw new PathError(
      `Cannot read the path ${path}: expected ${wanted} at character ${at + 1}`,
      { path },
    );
  }

  function take(pattern: RegExp | string): string | undefined {
    if (typeof pattern !== "string") pattern.lastIndex = at;
    const found = typeof pattern === "string"
      ? (path.startsWith(pattern, at) ? pattern : undefined)
      : pattern.exec(path)?.[0];
    at += found?.length ?? 0;
    return found;
  }

  function quoted(): string | undefined {
    if (path[at] !== '"') return undefined;
    const text = take(QUOTED) ?? fail("a closing quote for the one");
    try {
      return JSON.parse(text);
    } catch {
      at -= text.length;
      return fail("text quoted as in JSON");
    }
  }

  function key(end = path.length): Key {
    const text = quoted();
    if (text !== undefined) return text;
    const start = at;
    take(BARE_KEY);
    at = Math.min(at, end);
    const name = path.slice(start, at) || fail("a key");
    noteTypedName(name);
    return isHex(name) && Number(name) < HASH_END ? Number(name) : name;
  }

  function keyStep(key: Key): Step {
    if (!take("#")) return { kind: "key", key };
    return { kind: "key", key, repeat: +(take(REPEAT) ?? fail("a number")) };
  }

  function spaced<T>(read: () => T): T {
    take(SPACE);
    const result = read();
    take(SPACE);
    return result;
  }

  function close<T>(result: T): T {
    return take("]") ? result : fail('"]"');
  }

  /** After `=` any text is taken, as a mistake there matches no row and does no harm. */
  function bareValue(operator: Operator | undefined): string {
    const start = at;
    const text = take(BARE_VALUE)!.trim();
    const wanted = operator && slipInValue(text);
    if (!wanted) return text;
    at = start;
    return fail(wanted);
  }

  function bracket(): Step {
    if (take("*")) return close({ kind: "all" });
    const index = take(INDEX);
    if (index !== undefined) return close({ kind: "index", index: +index });
    const tests: Test[] = [];
    do {
      COMPARISON.lastIndex = at;
      const end = COMPARISON.test(path) ? COMPARISON.lastIndex : undefined;
      const name = spaced(() => key(end));
      if (tests.length === 0 && take("]")) return keyStep(name);
      const operator = take(OPERATOR) as Operator | undefined;
      if (!operator && !take("=")) fail(tests.length ? '"="' : '"=" or "]"');
      if ((operator || end) && /^ *[<>=]/.test(path.slice(at))) {
        fail("a value after one of = != < <= > >=");
      }
      if (operator && operator !== "!=" && /^ *[\],]/.test(path.slice(at))) {
        fail("a value");
      }
      const text = spaced(() => quoted() ?? bareValue(operator));
      tests.push({ key: name, text, ...operator && { operator } });
    } while (take(","));
    const isWide = tests.some((test) => test.operator);
    return close(isWide ? { kind: "all", tests } : { kind: "filter", tests });
  }

  while (at < path.length) {
    if (take("[")) steps.push(bracket());
    else if (steps.length > 0 && !take(".")) fail('"." or "["');
    else if (take("**")) steps.push({ kind: "all", isDeep: true });
    else steps.push(take("*") ? { kind: "all" } : keyStep(key()));
  }
  return steps;
}
