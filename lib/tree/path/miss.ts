import { fileOf, nameOf } from "../edit.ts";
import { PathError } from "../errors.ts";
import { shownText } from "../inspect.ts";
import { shownKey } from "../keys.ts";
import { nearest } from "../nearest.ts";
import type { ParamContainer } from "../nodes/container.ts";
import { isContainer } from "../nodes/is_container.ts";
import type { Param } from "../param.ts";
import type { Key } from "../types.ts";
import { aType } from "../values/fit.ts";
import { isHex } from "../values/hash.ts";
import { slipInValue, type Step, type Test } from "./parse.ts";
import { formatPath, keyInPath, pathOf, quote, stepText } from "./text.ts";

const LISTED = 5;

function miss(node: Param, what: string, reason: string): PathError {
  return new PathError(`Cannot find ${what} in ${nameOf(node)}: ${reason}`, {
    file: fileOf(node),
    path: pathOf(node),
  });
}

function some(names: string[], count = names.length): string {
  const more = count > LISTED ? ` and ${count - LISTED} more` : "";
  return names.slice(0, LISTED).join(", ") + more;
}

function hint(
  wanted: string,
  names: string[],
  noun: string,
  show = (name: string) => name,
): string {
  const near = nearest(wanted, names.filter((name) => !isHex(name)));
  if (near.length > 0) {
    return `the nearest ${noun} are ${near.map(show).join(", ")}`;
  }
  if (names.length === 0) return `it has no ${noun}`;
  const labels = names.every(isHex) ? " (load labels to see their names)" : "";
  return `its ${noun} are ${some([...new Set(names)].map(show))}${labels}`;
}

/** A hint that shows each key as a path must spell it. */
function keyHint(wanted: Key, keys: readonly Key[]): string {
  const name = Number.isInteger(wanted) ? shownKey(wanted) : `${wanted}`;
  const show = (own: string) => isHex(own) ? own : stepText(own, true);
  const names = keys.map(shownKey);
  // A path splits at a dot, so a key that has one is missed by its first part.
  const dotted = names.filter((own) => own.startsWith(`${name}.`));
  return dotted.length > 0
    ? `the nearest keys are ${some(dotted.map(show))}`
    : hint(name, names, "keys", show);
}

/** Advice for when the text after `=` looks like a mistake in the path. */
function slipIn(text: string): string | undefined {
  const sign = /^[<>!]/.exec(text)?.[0];
  const wanted = sign ? `${sign}= and not =${sign}` : slipInValue(text);
  return wanted &&
    `no row has the value ${quote(text)}. Write ${wanted.replace(/,$/, "")}`;
}

function leadsSomewhere(struct: Param, path: string): boolean {
  try {
    return /.[.[]/.test(path) && struct.select(path).length > 0;
  } catch (error) {
    if (error instanceof PathError) return false;
    throw error;
  }
}

/** The error for a key that a struct lacks. */
export function missingKey(struct: ParamContainer, key: Key): PathError {
  const name = typeof key === "string" || Number.isInteger(key)
    ? keyInPath(key)
    : String(key);
  const isPath = typeof key === "string" && leadsSomewhere(struct, key);
  return miss(
    struct,
    name,
    isPath ? "it is a path, which at() follows" : keyHint(key, struct._keys),
  );
}

/** The error for a key that does not say which of its repeats is meant. */
export function repeatedKey(struct: ParamContainer, key: Key): PathError {
  const all = struct.getAll(key);
  return miss(
    struct,
    `a single ${keyInPath(key)}`,
    `the key occurs ${all.length} times. ` +
      `Name one, as in ${pathOf(all[0])}, or use getAll()`,
  );
}

/** Advice for an index that is used on a struct, or a key on a list. */
function otherWay(node: ParamContainer, step: Step): string {
  if (step.kind === "key") {
    const what = formatPath([step]);
    return `. Pick items with ${
      /^\d+$/.test(what) ? `[${what}]` : "[0] or [*]"
    }`;
  }
  if (step.kind !== "index" || node._type !== "struct") return "";
  const key = node.has(`${step.index}`) ? `${step.index}` : node._keys[0];
  return `. Pick members by key, as in ${pathOf(node)}${
    stepText(key, !node._parent)
  }`;
}

/** The error for a step that leads nowhere from `node`. */
export function missedStep(node: Param, step: Step): PathError {
  const what = formatPath([step]);
  if (!isContainer(node)) return miss(node, what, `it is ${aType(node._type)}`);
  const rows = node._children;
  if (step.kind === "key" && node._type === "struct") {
    const count = node.getAll(step.key).length;
    if (count === 0) return missingKey(node, step.key);
    return miss(node, what, `repeats run from #0 to #${count - 1}`);
  }
  if ("tests" in step && step.tests) {
    const structs = rows.filter((row) => row._type === "struct");
    for (const { key, text, operator } of step.tests) {
      const values = structs.flatMap((row) => row.getAll(key)).map(shownText);
      if (values.length === 0 && structs.length > 0) {
        return missingKey(structs[0] as ParamContainer, key);
      }
      if (!operator && !values.includes(text)) {
        return miss(node, what, slipIn(text) ?? hint(text, values, "values"));
      }
    }
    const isNamed = step.kind === "filter";
    return miss(
      node,
      what,
      isNamed ? "no row has all of these values" : "no row passes",
    );
  }
  const way = rows.length > 0 ? otherWay(node, step) : "";
  return miss(node, what, `it is ${aType(node._type)} of ${rows.length}${way}`);
}

const testText = (test: Test) => formatPath([{ kind: "all", tests: [test] }]);

/** The error for a test that makes no sense for the rows of `node`. */
export function senselessTest(
  node: Param,
  test: Test,
  reason: string,
): PathError {
  return miss(node, testText(test), reason);
}

/** The warning for a `!=` whose value is none of `cells`. */
export function sparesNone(test: Test, cells: Param[]): string {
  const near = hint(test.text, cells.map(shownText), "values");
  return `${testText(test)} leaves out no row, as none has that value: ${near}`;
}

/** The error for a step that leads nowhere from any of the nodes that `**` gave. */
export function missedBelow(nodes: Param[], step: Step): PathError {
  const keys = new Set(nodes.filter(isContainer).flatMap((node) => node._keys));
  const reason = step.kind === "key"
    ? keyHint(step.key, [...keys])
    : "nothing matches";
  return miss(nodes[0], `${formatPath([step])} at any depth`, reason);
}

/** The error for a path that leads to several nodes where one is wanted. */
export function tooManyMatches(
  start: Param,
  path: string,
  nodes: Param[],
): PathError {
  const paths = some(nodes.slice(0, LISTED).map(pathOf), nodes.length);
  return miss(start, `a single ${path}`, `it matches ${paths}`);
}
