import { fill, SPELT } from "../../fill/mod.ts";
import {
  childAt,
  childrenOf,
  countSameItems,
  keysOf,
  sameSource,
} from "../../tree/internal.ts";
import {
  equalTrees,
  fit,
  isContainer,
  isNumeric,
  Misfit,
  pairKeys,
  type Param,
  type ParamContainer,
  ParamScalar,
  readValue,
  sameOrigin,
  type ScalarType,
  toPlain,
  type Value,
  ValueError,
} from "../../tree/mod.ts";
import { plainHash } from "../route.ts";

/** A scalar in the type of another, or unchanged if its value does not fit. */
export function inTypeOf(model: Param, node: Param): Param {
  if (model.type === node.type || isContainer(model) || isContainer(node)) {
    return node;
  }
  const type = model.type as ScalarType;
  const plain = toPlain(node);
  if (node.type === "hash" && type === "str") {
    const same = plainHash(model.value as string) === node.value;
    if (same) return model;
  }
  const value = typeof plain === "string" && SPELT.has(type)
    ? readValue(type, plain)
    : fit(type, SPELT.has(node.type) ? `${node}` : plain);
  return value instanceof Misfit ? node : new ParamScalar(type, value);
}

/** A copy of a new row, in the types of one like it if all its values fit them. */
export function inTypesOf(model: Param | undefined, node: Param): Param {
  if (!model) return node.clone();
  const typed = model.clone();
  try {
    fill(typed, node);
    return typed;
  } catch (error) {
    if (error instanceof ValueError) return node.clone();
    throw error;
  }
}

/** Whether an integer and a float are exactly one number. */
function isSameNumber(int: unknown, float: unknown): boolean {
  return Number.isInteger(float) &&
    BigInt(float as number) === BigInt(int as number);
}

/** What a scalar is matched by. It leaves out the type, which may have changed. */
export function scalarToken(node: Param, loose: boolean): string | number {
  return valueToken(node.value, node.type, loose);
}

/** The same for a value that has no node. */
export function valueToken(
  value: Value,
  type: string,
  loose: boolean,
): string | number {
  if (typeof value === "number") {
    return loose && type === "f64" ? Math.fround(value) : value;
  }
  if (
    typeof value === "bigint" && !loose && isSameNumber(value, Number(value))
  ) {
    return Number(value);
  }
  return loose ? plainHash(`${value}`) : `${value}`;
}

const float = new Float64Array(1);
const halves = new Int32Array(float.buffer);

function mix(state: number, word: number): number {
  const mixed = Math.imul(state ^ word, 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}

/** A 32-bit number that equal tokens share. */
export function tokenDigest(token: string | number): number {
  let digest = 17;
  if (typeof token === "number") {
    float[0] = token;
    return token === token ? mix(mix(digest, halves[0]), halves[1]) : 0;
  }
  for (let i = 0; i < token.length; i++) {
    digest = mix(digest, token.charCodeAt(i));
  }
  return digest;
}

const LONG = 256;

/** Judges which items of two lists belong together. */
export class Likeness {
  /** Kept for the items of lists, so that nested lists do not digest them again. */
  readonly #digests = new Map<Param, number>();
  /** Where a long container last differed. Each of its ancestors asks again. */
  readonly #differences = new WeakMap<Param, number>();

  constructor(
    readonly loose: boolean,
    /** Whether 5 and 5.0 are two spellings of one number. */
    readonly isPlain = false,
  ) {}

  /** Whether two nodes mean the same. */
  equal(a: Param, b: Param, ordered = false): boolean {
    return this.#equal(a, b, ordered && !this.isPlain);
  }

  #equal(a: Param, b: Param, ordered: boolean): boolean {
    if (a.type !== b.type) {
      const [int, float] = a.type === "int" ? [a, b] : [b, a];
      return this.isPlain && int.type === "int" && float.type === "f64" &&
        isSameNumber(int.value, float.value);
    }
    if (!isContainer(a)) return equalTrees(a, b, ordered);
    if (sameOrigin(a, b) || sameSource(a, b)) return true;
    if (a.className !== b.className || a.length !== b.length) return false;
    const { length } = a, other = b as ParamContainer;
    const pairs = a.type === "struct"
      ? pairKeys(keysOf(a), keysOf(other))
      : undefined;
    const isEqualAt = (i: number): boolean => {
      const at = pairs ? pairs[i] : i;
      return (ordered ? at === i : at >= 0) &&
        this.#equal(childAt(a, i)!, childAt(other, at)!, ordered);
    };
    const hint = length > LONG ? this.#differences.get(b) ?? -1 : -1;
    if (hint >= 0 && hint < length && !isEqualAt(hint)) return false;
    let at = 0;
    while ((at += countSameItems(a, at, other, at)) < length) {
      if (at !== hint && !isEqualAt(at)) break;
      at++;
    }
    if (at < length && length > LONG) this.#differences.set(b, at);
    return at === length;
  }

  /** A number that equal nodes share. */
  digest(node: Param): number {
    if (!isContainer(node)) return tokenDigest(scalarToken(node, this.loose));
    let digest = this.#digests.get(node);
    if (digest !== undefined) return digest;
    const [nodes, keys] = [childrenOf(node), keysOf(node)];
    digest = node.type === "list" ? 1 : 2;
    for (let i = 0; i < nodes.length; i++) {
      const own = this.digest(nodes[i]);
      digest = node.type === "list"
        ? mix(mix(digest, i), own)
        : digest + mix(tokenDigest(plainHash(keys[i])), own) | 0;
    }
    if (node.parent?.type === "list") this.#digests.set(node, digest);
    return digest;
  }

  /** From 0 to 1: how much of two nodes is the same. Below 0 if their kinds differ. */
  share(a: Param, b: Param): number {
    if (!isContainer(a) || !isContainer(b)) {
      const alike = a.type === b.type ||
        (isNumeric(a.type) && isNumeric(b.type));
      return alike ? 0 : -1;
    }
    if (a.type !== b.type) return -1;
    const [old, next] = [childrenOf(a), childrenOf(b)];
    const pairs = a.type === "struct"
      ? pairKeys(keysOf(b), keysOf(a))
      : undefined;
    const same = next.filter((node, at) => {
      const other = old[pairs?.[at] ?? at];
      return other &&
        this.equal(other, this.loose ? inTypeOf(other, node) : node);
    });
    return same.length / Math.max(1, old.length, next.length);
  }
}
