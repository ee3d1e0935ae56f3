import { fill, SPELT } from "../../fill/mod.ts";
import { childrenOf, keysOf } from "../../tree/internal.ts";
import {
  equalTrees,
  fit,
  isContainer,
  isNumeric,
  Misfit,
  pairKeys,
  type Param,
  ParamScalar,
  readValue,
  type ScalarType,
  toPlain,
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

/** What a scalar is matched by. It leaves out the type, which may have changed. */
export function scalarToken(node: Param, loose: boolean): string | number {
  const { value } = node;
  if (typeof value === "number") {
    return loose && node.type === "f64" ? Math.fround(value) : value;
  }
  return loose ? plainHash(`${value}`) : `${value}`;
}

const float = new Float64Array(1);
const halves = new Int32Array(float.buffer);

function mix(state: number, word: number): number {
  const mixed = Math.imul(state ^ word, 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}

function tokenDigest(token: string | number): number {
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

/** Judges which items of two lists belong together. A wrong guess costs only brevity. */
export class Likeness {
  /** Kept for the items of lists, so that nested lists do not digest them again. */
  readonly #digests = new Map<Param, number>();

  constructor(readonly loose: boolean) {}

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
        equalTrees(other, this.loose ? inTypeOf(other, node) : node, false);
    });
    return same.length / Math.max(1, old.length, next.length);
  }
}
