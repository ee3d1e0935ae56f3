import {
  type DecodeContext,
  hash40,
  isScalarType,
  type Key,
  limits,
  makeScalar,
  Origin,
  type Param,
  ParamError,
  parseValue,
  type Place,
  type ScalarType,
  toHash,
  type Value,
} from "../../lib/plugin/mod.ts";
import { JsonDocument } from "./document.ts";
import { ARRAY, OBJECT, STRIDE } from "./scan.ts";

/** The version of the typed form that is written, and the newest that is read. */
export const VERSION = 1;

/** The form nests twice for each level of the tree, and once for its header. */
export const TYPED_DEPTH: number = limits.depth * 2 + 2;

/** A `.param.json` file. Its nodes are numbered as the JSON objects are. */
export class TypedDocument extends Origin {
  constructor(readonly json: JsonDocument) {
    super(json.file, json.time);
  }

  override locate(at: number): Place {
    return this.json.locate(at);
  }
}

/** A name here is always hashed, so that the file means one thing to everyone. */
export function readHash(text: string): number {
  return text.startsWith("0x") ? toHash(text) : hash40(text);
}

/** The value that a JSON scalar stands for in a type. */
export function readScalar(type: ScalarType, value: Value): Value {
  if (typeof value !== "string") return makeScalar(type, value).value;
  return type === "hash" ? readHash(value) : parseValue(type, value);
}

/** Reads the typed form, which docs/formats.md describes. */
export function decodeTyped(bytes: Uint8Array, context: DecodeContext): Param {
  const json = new JsonDocument(context.text(), bytes, context, {
    depth: TYPED_DEPTH,
    nodes: limits.nodes * 4,
  });
  const origin = new TypedDocument(json);
  const fail = (reason: string, at: number) =>
    context.error(`Cannot read the typed JSON: ${reason}`, json.locate(at));
  // Every object but the header is a node. Count them before any is made. The
  // tokens in a list of numbers may still be blank, and have no end.
  for (let at = 0, count = -1; at < json.tape[3]; at += STRIDE) {
    if (
      json.tape[at] === OBJECT && json.tape[at + 2] > 0 &&
      ++count > limits.nodes
    ) {
      throw fail(`it has more than the limit of ${limits.nodes} nodes`, at);
    }
  }

  function fields(at: number): Map<string, number> {
    if (json.tape[at] !== OBJECT) {
      throw fail('expected a node, such as {"u8": 3}', at);
    }
    const found = new Map<string, number>();
    for (const child of json.children(at)) {
      const name = json.value(child - STRIDE) as string;
      if (found.has(name)) throw fail(`"${name}" is given twice`, child);
      found.set(name, child);
    }
    return found;
  }

  function scalar(type: ScalarType, at: number): Value {
    if (json.tape[at] <= ARRAY) {
      throw fail(`expected a value of type ${type}`, at);
    }
    try {
      return readScalar(type, json.value(at));
    } catch (error) {
      throw error instanceof ParamError
        ? context.error(error.reason, json.locate(at))
        : error;
    }
  }

  function take(from: Map<string, number>, name: string, type: ScalarType) {
    const at = from.get(name);
    return from.delete(name) ? scalar(type, at!) : undefined;
  }

  /** Reads a node and, when it is a struct's member, adds its key to `keys`. */
  function node(at: number, keys?: Key[]): Param {
    const rest = fields(at);
    if (keys) {
      const key = take(rest, "key", "str") ?? take(rest, "hashKey", "hash");
      if (key === undefined) {
        throw fail('a member needs a "key" or a "hashKey"', at);
      }
      keys.push(key as Key);
    }
    const isContainer = rest.has("list") || rest.has("struct");
    const className = isContainer
      ? take(rest, "class", "str") as string
      : undefined;
    const [[type, payload] = ["", 0]] = rest;
    if (rest.size !== 1 || !(isContainer || isScalarType(type))) {
      throw fail(
        `expected one type's name but found ${
          [...rest.keys()].join(", ") || "none"
        }`,
        at,
      );
    }
    if (isScalarType(type)) {
      return origin.scalar(at, type, scalar(type, payload));
    }
    if (json.tape[payload] !== ARRAY) {
      throw fail(`a ${type} needs an array`, payload);
    }
    const own = type === "struct" ? [] : undefined;
    const nodes = json.children(payload).map((child) => node(child, own));
    const traits = { className, members: { nodes, keys: own } };
    return own ? origin.struct(at, traits) : origin.list(at, traits);
  }

  const header = json.tape[0] === OBJECT
    ? fields(0)
    : new Map<string, number>();
  const version = take(header, "paramkit", "int") as number | undefined;
  if (version !== undefined && version > VERSION) {
    throw fail(`it has version ${version}, which needs a newer paramkit`, 0);
  }
  if (version !== VERSION || !header.has("root") || header.size > 1) {
    throw fail(`expected {"paramkit": ${VERSION}, "root": …}`, 0);
  }
  return node(header.get("root")!);
}
