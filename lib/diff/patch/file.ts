// The stored form of a diff, which docs/diff-and-merge.md describes. It is a tree
// of JSON's types, and means the same whatever labels are loaded.
import { childrenOf, keysOf, spliceChildren } from "../../tree/internal.ts";
import {
  checkRoom,
  describe,
  fit,
  FormatError,
  hashHex,
  isBareKey,
  isContainer,
  isHex,
  isScalarType,
  type Key,
  MAX_DEPTH,
  Misfit,
  Param,
  type ParamContainer,
  ParamError,
  ParamScalar,
  parsePath,
  placeOf,
  printWarning,
  Quantity,
  quote,
  readValue,
  type WarningHandler,
} from "../../tree/mod.ts";
import { warnOfSome } from "../annotations.ts";
import {
  type Change,
  CHANGE_BYTES,
  type ChangeKind,
  type RouteStep,
} from "../change.ts";
import { shell } from "../reshape.ts";
import { plainHash, plainName, plainText, routePath } from "../route.ts";
import { lossesOf } from "./losses.ts";

/** The version that is written, and the newest that is read. */
const VERSION = 1;
const HEADER = "paramkitPatch";
/** A value nests three times as deep when stored, so deep ones are cut into parts. */
const PART_DEPTH = 64;

/** What each kind of change must have, besides its path. */
const NEEDS: Record<ChangeKind, string[]> = {
  changed: ["before", "after"],
  retyped: ["before", "after"],
  added: ["after", "to"],
  removed: ["before"],
  moved: ["from", "to"],
};
const FIELDS = "kind path rows key before after from to last length".split(" ");

function storedName(key: Key): string {
  const name = typeof key === "number" ? plainName(key) : key;
  return isBareKey(name) || (typeof key === "number" && name === hashHex(key))
    ? name
    : quote(name);
}

function storedPath(route: readonly RouteStep[]): string {
  return route.map((step, at) => {
    if ("index" in step) {
      const tests = step.where?.map(({ key, text }) =>
        `${storedName(key)}=${/^[\w.-]+$/.test(text) ? text : quote(text)}`
      );
      return `[${tests?.join(",") ?? step.index}]`;
    }
    const name = storedName(step.key);
    return (name[0] === '"' ? `[${name}]` : at > 0 ? `.${name}` : name) +
      (step.repeat === undefined ? "" : `#${step.repeat}`);
  }).join("");
}

function storedKey(key: Key): string {
  return typeof key === "number" ? `hash ${plainName(key)}` : `str ${key}`;
}

function storedNode(node: Param, parts: unknown[], depth = 0): unknown {
  if (!isContainer(node)) {
    return node.type === "null" ? "null" : `${node.type} ${plainText(node)}`;
  }
  if (depth === PART_DEPTH) {
    return { part: parts.push(storedNode(node, parts)) - 1 };
  }
  const stored = childrenOf(node).map((child, at) => {
    const item = storedNode(child, parts, depth + 1);
    return node.type === "list" ? item : [storedKey(keysOf(node)[at]), item];
  });
  const named = node.className === undefined ? {} : { class: node.className };
  return { ...named, [node.type]: stored };
}

/**
 * A diff as a tree that can be saved as JSON. `patch` takes the tree, or what
 * `load` makes of the file. It warns of each tag or formula that is left out.
 *
 * @example
 * ```ts
 * import { decode, diff, encode, Param, patch, toPatch } from "@paramkit/core";
 * import assert from "node:assert/strict";
 *
 * const [a, b] = [{ jumps: Param.u8(2) }, { jumps: Param.u8(3) }].map(Param.from);
 * const bytes = await encode(toPatch(diff(a, b)), { format: "json" });
 * assert.ok(patch(a, await decode(bytes)).equals(b));
 * ```
 */
export function toPatch(
  changes: readonly Change[],
  options: { onWarning?: WarningHandler } = {},
): Param {
  warnOfSome(changes.flatMap(lossesOf), options.onWarning ?? printWarning);
  checkRoom(changes.length * CHANGE_BYTES);
  const parts: unknown[] = [];
  const stored = changes.map((change) => {
    const { kind, route, before, after, from, to, last, length, digest } =
      change;
    const rows = route.flatMap((step) =>
      "index" in step && step.where ? step.index : []
    );
    // The first release refuses an unknown field, but reads no further than the
    // positions. So the lengths follow them, and then the digest.
    for (const step of route) {
      if (!("index" in step) || step.where) continue;
      const known = step.length ?? (digest === undefined ? undefined : length);
      if (known !== undefined) rows.push(known);
    }
    if (digest !== undefined) rows.push(digest);
    const step = route.at(-1);
    const fields = {
      kind,
      path: storedPath(route),
      rows: rows.length > 0 ? rows : undefined,
      key: kind === "added" && "key" in step! ? storedKey(step.key) : undefined,
      before: before && storedNode(before, parts),
      after: after && storedNode(after, parts),
      from,
      to,
      last: last || undefined,
      length,
    };
    return new Map(Object.entries(fields).filter(([, v]) => v !== undefined));
  });
  return Param.from({
    [HEADER]: VERSION,
    changes: stored,
    ...parts.length && { parts },
  });
}

/** Whether a tree is a stored diff. */
export function isStoredPatch(tree: Param): boolean {
  return tree.type === "struct" &&
    keysOf(tree as ParamContainer).includes(HEADER);
}

function fail(reason: string, node: Param): FormatError {
  return new FormatError(`Cannot read the patch: ${reason}`, placeOf(node));
}

function unexpected(node: Param, wanted: string): FormatError {
  return fail(`expected ${wanted} at ${node.path}`, node);
}

function expect(node: Param, type: string, wanted: string): Param {
  if (node.type === type) return node;
  throw unexpected(node, wanted);
}

/** The items of an array. One that is left out has none. */
function items(node: Param | undefined): Param[] {
  return node ? [...expect(node, "list", "an array")] : [];
}

function count(node: Param): number {
  const value = node.type === "int" && node.value;
  if (typeof value === "number" && value >= 0) return value;
  throw unexpected(node, "a whole number from 0");
}

function fields(
  node: Param,
  known: string[],
  needed: string[],
): Map<Key, Param> {
  const found = new Map<Key, Param>();
  for (const [key, child] of expect(node, "struct", "an object").entries()) {
    if (!known.includes(key as string) || found.has(key)) {
      throw fail(`${describe(key)} does not belong here`, child);
    }
    found.set(key, child);
  }
  const missing = needed.find((name) => !found.has(name));
  if (missing) throw fail(`"${missing}" is missing`, node);
  return found;
}

function cut(text: string): [string, string] {
  const at = text.indexOf(" ");
  return at < 0 ? [text, ""] : [text.slice(0, at), text.slice(at + 1)];
}

function readScalar(node: Param): Param {
  const wanted = 'a type and a value, such as "u8 3",';
  const [type, text] = cut(expect(node, "str", wanted).value as string);
  if (!isScalarType(type)) throw unexpected(node, wanted);
  const [number, unit] = cut(text);
  const value = type === "hash"
    ? fit(type, isHex(text) ? +text : /^0x/.test(text) ? NaN : plainHash(text))
    : type === "quantity"
    ? readValue("f64", number)
    : readValue(type, type === "null" ? text || type : text);
  if (value instanceof Misfit) {
    throw fail(`${describe(text)} does not fit: ${value.reason}`, node);
  }
  return new ParamScalar(
    type,
    type === "quantity" ? new Quantity(value as number, unit) : value,
  );
}

function readKey(node: Param): Key {
  const key = readScalar(node);
  if (key.type === "str" || key.type === "hash") return key.value as Key;
  throw fail('expected a key, such as "str name" or "hash name"', node);
}

/** Each part is taken when it is used, so a small file cannot grow without end. */
function readNode(node: Param, parts: (Param | undefined)[], depth = 1): Param {
  if (node.type !== "struct") return readScalar(node);
  if (node.has("part")) {
    const at = count(fields(node, ["part"], []).get("part")!);
    const part = parts[at];
    if (!part || (part.type === "struct" && part.has("part"))) {
      throw fail(`part ${at} is missing or is used twice`, node);
    }
    parts[at] = undefined;
    return readNode(part, parts, depth);
  }
  if (depth > MAX_DEPTH) {
    throw fail(`it nests past the limit of ${MAX_DEPTH} levels`, node);
  }
  const type = node.has("list") ? "list" : "struct";
  const found = fields(node, ["class", type], [type]);
  const name = found.get("class");
  const made = shell(
    type,
    name && expect(name, "str", "a name").value as string,
  );
  const keys: Key[] = [];
  const nodes = items(found.get(type)).map((item) => {
    if (type === "list") return readNode(item, parts, depth + 1);
    if (item.type !== "list" || item.length !== 2) {
      throw unexpected(item, "a key and a value");
    }
    keys.push(readKey(item.get(0)));
    return readNode(item.get(1), parts, depth + 1);
  });
  spliceChildren(made, 0, 0, nodes, keys);
  return made;
}

/** Takes from `hints` the positions and the lengths that the path has use for. */
function readRoute(path: Param, hints: number[]): RouteStep[] {
  const text = expect(path, "str", "a path").value as string;
  let steps;
  try {
    steps = parsePath(text);
  } catch (error) {
    throw error instanceof ParamError ? fail(error.reason, path) : error;
  }
  const positions = hints.splice(
    0,
    steps.filter(({ kind }) => kind === "filter").length,
  );
  return steps.map((step): RouteStep => {
    if (step.kind === "filter") {
      return { index: positions.shift() ?? -1, where: step.tests };
    }
    if (step.kind === "index" && step.index >= 0) {
      const length = hints.shift();
      return { index: step.index, ...length !== undefined && { length } };
    }
    if (step.kind !== "key" || step.repeat! < 0) {
      throw fail(`the path ${text} has a * or counts from the end`, path);
    }
    return step.repeat === undefined
      ? { key: step.key }
      : { key: step.key, repeat: step.repeat };
  });
}

function readChange(node: Param, parts: (Param | undefined)[]): Change {
  const found = fields(node, FIELDS, ["kind", "path"]);
  const kind = expect(found.get("kind")!, "str", "a kind").value as ChangeKind;
  if (!Object.hasOwn(NEEDS, kind)) {
    throw fail(
      `the kind ${describe(kind)} is none of ${Object.keys(NEEDS).join(", ")}`,
      node,
    );
  }
  fields(node, FIELDS, NEEDS[kind]);
  const read = <T>(name: string, how: (node: Param) => T): T | undefined =>
    found.has(name) ? how(found.get(name)!) : undefined;
  const hints = items(found.get("rows")).map(count);
  const route = readRoute(found.get("path")!, hints);
  const [step, key] = [route.at(-1), read("key", readKey)];
  if (!step && kind !== "changed" && kind !== "retyped") {
    throw fail(`the root cannot be ${kind}`, node);
  }
  if (key !== undefined) {
    if (!step || !("key" in step) || plainHash(step.key) !== plainHash(key)) {
      throw fail('"key" is not the key in which the path ends', node);
    }
    route[route.length - 1] = { ...step, key };
  }
  return {
    kind,
    path: routePath(route),
    route,
    before: read("before", (value) => readNode(value, parts)),
    after: read("after", (value) => readNode(value, parts)),
    from: read("from", count),
    to: read("to", count),
    last: read(
      "last",
      (value) => expect(value, "bool", "true or false").value === true,
    ),
    length: read("length", count),
    digest: hints[0],
  };
}

/** Reads a stored diff. Each change comes with the node that it was read from. */
export function fromPatch(tree: Param): [Change, Param][] {
  const version = count(tree.getAll(HEADER)[0]);
  if (version !== VERSION) {
    const need = version > VERSION
      ? "needs a newer paramkit"
      : "does not exist";
    throw fail(`it has version ${version}, which ${need}`, tree);
  }
  const found = fields(tree, [HEADER, "changes", "parts"], ["changes"]);
  const parts = items(found.get("parts"));
  const changes = items(found.get("changes"));
  return changes.map((node) => [readChange(node, parts), node]);
}
