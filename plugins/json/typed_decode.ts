import {
  type DecodeContext,
  hash40,
  isScalarType,
  type Key,
  type LazyItems,
  limits,
  makeScalar,
  type Members,
  Origin,
  type Param,
  ParamError,
  type ParamType,
  parseValue,
  type Place,
  type ScalarType,
  toHash,
  type Value,
} from "../../lib/plugin/mod.ts";
import { JsonDocument } from "./document.ts";
import type { LongList } from "./long_list.ts";
import { ARRAY, OBJECT, STRIDE } from "./scan.ts";

/** The version of the typed form that is written, and the newest that is read. */
export const VERSION = 1;

/** The form nests twice for each level of the tree, and once for its header. */
export const TYPED_DEPTH: number = limits.depth * 2 + 2;

/** A name here is always hashed, so that the file means one thing to everyone. */
export function readHash(text: string): number {
  return text.startsWith("0x") ? toHash(text) : hash40(text);
}

/** The value that a JSON scalar stands for in a type. */
export function readScalar(type: ScalarType, value: Value): Value {
  if (typeof value !== "string") return makeScalar(type, value).value;
  return type === "hash" ? readHash(value) : parseValue(type, value);
}

/** What the JSON object of one node says. */
interface Form {
  key: Key | undefined;
  className: string | undefined;
  type: ParamType;
  /** The token of the value, or of the array of children. */
  payload: number;
}

/** A `.param.json` file. Its nodes are numbered as the JSON objects are. */
export class TypedDocument extends Origin {
  readonly #context: DecodeContext;
  /** The token of the root's object. */
  readonly root: number;

  /** Checks the whole text. Nodes are made when they are reached. */
  constructor(readonly json: JsonDocument, context: DecodeContext) {
    super(json.file, json.time);
    this.#context = context;
    this.#checkCount();
    const header = json.kind(0) === OBJECT
      ? this.#fields(0)
      : new Map<string, number>();
    const version = this.#take(header, "paramkit", "int") as number | undefined;
    if (version !== undefined && version > VERSION) {
      this.#fail(`it has version ${version}, which needs a newer paramkit`, 0);
    }
    if (version !== VERSION || !header.has("root") || header.size > 1) {
      this.#fail(`expected {"paramkit": ${VERSION}, "root": …}`, 0);
    }
    this.#check(this.root = header.get("root")!, false);
  }

  #fail(reason: string, at: number): never {
    throw this.#context.error(
      `Cannot read the typed JSON: ${reason}`,
      this.locate(at),
    );
  }

  /** Refuses too many nodes at once. Every object but the header is one. */
  #checkCount(): void {
    const { json } = this, { tape } = json;
    const end = json.hasMembers(0) ? tape[1] : 0;
    for (let at = 0, count = -1; at < end; at += STRIDE) {
      // The tokens in a list of numbers may still be blank.
      const isObject = json.kind(at) === OBJECT && tape[at + 1] > 0;
      if (isObject && ++count > limits.nodes) {
        this.#fail(`it has more than the limit of ${limits.nodes} nodes`, at);
      }
    }
  }

  #fields(at: number): Map<string, number> {
    const { json } = this;
    if (json.kind(at) !== OBJECT) {
      this.#fail('expected a node, such as {"u8": 3}', at);
    }
    const found = new Map<string, number>();
    for (const child of json.children(at)) {
      const name = json.key(child - STRIDE);
      if (found.has(name)) this.#fail(`"${name}" is given twice`, child);
      found.set(name, child);
    }
    return found;
  }

  #value(type: ScalarType, at: number): Value {
    if (this.json.kind(at) <= ARRAY) {
      this.#fail(`expected a value of type ${type}`, at);
    }
    try {
      return readScalar(type, this.json.value(at));
    } catch (error) {
      throw error instanceof ParamError
        ? this.#context.error(error.reason, this.locate(at))
        : error;
    }
  }

  /** Removes a field, and gives its value. */
  #take(fields: Map<string, number>, name: string, type: ScalarType) {
    const at = fields.get(name);
    return fields.delete(name) ? this.#value(type, at!) : undefined;
  }

  #form(at: number, isMember: boolean): Form {
    const rest = this.#fields(at);
    const key = isMember
      ? this.#take(rest, "key", "str") ?? this.#take(rest, "hashKey", "hash")
      : undefined;
    if (isMember && key === undefined) {
      this.#fail('a member needs a "key" or a "hashKey"', at);
    }
    const isContainer = rest.has("list") || rest.has("struct");
    const className = isContainer
      ? this.#take(rest, "class", "str") as string
      : undefined;
    const [[type, payload] = ["", 0]] = rest;
    if (rest.size !== 1 || !(isContainer || isScalarType(type))) {
      const found = [...rest.keys()].join(", ") || "none";
      this.#fail(`expected one type's name but found ${found}`, at);
    }
    return { key: key as Key, className, type: type as ParamType, payload };
  }

  #check(at: number, isMember: boolean): void {
    const { type, payload } = this.#form(at, isMember);
    if (isScalarType(type)) return void this.#value(type, payload);
    if (this.json.kind(payload) !== ARRAY) {
      this.#fail(`a ${type} needs an array`, payload);
    }
    for (const child of this.json.children(payload)) {
      this.#check(child, type === "struct");
    }
  }

  /** The token of a checked node's value, or of its array of children. */
  payload(at: number): number {
    return this.json.children(at).find((child) =>
      !/^(key|hashKey|class)$/.test(this.json.key(child - STRIDE))
    )!;
  }

  /** The type of a checked node. */
  type(at: number): ParamType {
    return this.json.key(this.payload(at) - STRIDE) as ParamType;
  }

  /** Makes the node of a JSON object. */
  node(at: number, form: Form = this.#form(at, false)): Param {
    const { type, className, payload } = form;
    if (isScalarType(type)) {
      return this.scalar(at, type, this.#value(type, payload));
    }
    return this[type](at, className === undefined ? undefined : { className });
  }

  override expand(at: number): Members {
    const isStruct = this.type(at) === "struct";
    const keys: Key[] = [];
    const nodes = this.json.children(this.payload(at)).map((child) => {
      const form = this.#form(child, isStruct);
      if (isStruct) keys.push(form.key!);
      return this.node(child, form);
    });
    return { nodes, keys };
  }

  override lazyItems(at: number): LazyItems | undefined {
    const list = this.json.lazyItems(this.payload(at));
    return list && new TypedItems(this, list);
  }

  override matches(at: number, other: this, otherAt: number): boolean {
    return this.json.matches(at, other.json, otherAt);
  }

  override locate(at: number): Place {
    return this.json.locate(at);
  }
}

/** The items of a long list, each read from its JSON object. */
class TypedItems implements LazyItems {
  readonly positions: Int32Array;

  constructor(readonly document: TypedDocument, readonly objects: LongList) {
    this.positions = objects.positions;
  }

  type(at: number): ParamType {
    return this.document.type(at);
  }

  node(at: number): Param {
    return this.document.node(at);
  }

  matches(
    index: number,
    other: this,
    otherIndex: number,
    count: number,
  ): boolean {
    return this.objects.matches(index, other.objects, otherIndex, count);
  }
}

/** Reads the typed form, which docs/formats.md describes. */
export function decodeTyped(bytes: Uint8Array, context: DecodeContext): Param {
  const json = new JsonDocument(context.text(), bytes, context, {
    depth: TYPED_DEPTH,
    nodes: limits.nodes * 4,
  });
  const document = new TypedDocument(json, context);
  return document.node(document.root);
}
