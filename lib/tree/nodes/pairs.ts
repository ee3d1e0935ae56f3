import { ValueError } from "../errors.ts";
import { isPlainObject } from "../plain.ts";
import type { Key } from "../types.ts";
import { fit, Misfit } from "../values/fit.ts";
import { hashHex, toHash, tryHash } from "../values/hash.ts";
import { describe } from "../values/text.ts";
import { Param } from "./base.ts";
import { isContainer } from "./is_container.ts";

type Pair = readonly [unknown, unknown];

/** Whether a key is a hash, or one as a view spells it with no label. */
function isHashKey(key: unknown): boolean {
  return typeof key === "number" ||
    (typeof key === "string" && /^0x[0-9a-f]{10}$/.test(key));
}

/**
 * Merges pairs with the same identity. As in a spread, the first key and last value
 * win.
 */
function mergePairs<K>(
  pairs: readonly (readonly [K, unknown])[],
  identityOf: (key: K) => unknown,
): [K, unknown][] {
  const merged = new Map<unknown, [K, unknown]>();
  for (const [key, value] of pairs) {
    const identity = identityOf(key);
    merged.set(identity, [merged.get(identity)?.[0] ?? key, value]);
  }
  return [...merged.values()];
}

/** A hash and its name are one key, as in `{ ...row, weight }` with no labels. */
function withoutRespellings(pairs: Pair[]): Pair[] {
  if (!pairs.some(([key]) => isHashKey(key))) return pairs;
  const spelt = (key: unknown) =>
    typeof key === "number"
      ? hashHex(key)
      : typeof key === "string" && !key.startsWith("0x")
      ? hashHex(toHash(key))
      : key;
  const hashes = new Set(
    pairs.map(([key]) => key).filter(isHashKey).map(spelt),
  );
  return mergePairs(pairs, (key) => hashes.has(spelt(key)) ? spelt(key) : key);
}

/** The key and value pairs of a struct, a `Map`, other pairs, or an object. */
export function pairsOf(members: object): Pair[] {
  if (members instanceof Map) return withoutRespellings([...members]);
  if (members instanceof Param && isContainer(members)) {
    return members.entries();
  }
  const isObject = typeof members === "object" && members !== null;
  if (isObject && !(Symbol.iterator in members)) {
    return withoutRespellings(Object.entries(members));
  }
  const pairs = isObject && [...members as Iterable<[unknown, unknown]>];
  if (pairs && pairs.every((p) => Array.isArray(p) && p.length === 2)) {
    return pairs;
  }
  throw new ValueError(
    `Cannot make a struct from ${
      describe(members)
    }: expected an object, or pairs of key and value`,
  );
}

/** Pairs for a struct like `model`. Among hashed keys, each hash of an object is one key. */
export function pairsLike(model: unknown, members: object): Pair[] {
  const pairs = pairsOf(members);
  const isHashed = model instanceof Param && isContainer(model) &&
    model._keys.some((key) => typeof key === "number");
  if (!isHashed || !(isPlainObject(members) || members instanceof Map)) {
    return pairs;
  }
  return mergePairs(
    pairs.map(([key, value]) => [isHashKey(key) ? Number(key) : key, value]),
    (key) => typeof key === "string" ? tryHash(key) ?? key : key,
  );
}

/** A key as it is stored. One that is neither text nor a hash is refused. */
export function checkKey(key: unknown): Key {
  const checked = typeof key === "string" ? key : fit("hash", key);
  if (!(checked instanceof Misfit)) return checked as Key;
  throw new ValueError(
    `Cannot use ${describe(key)} as a key: expected text or a hash`,
  );
}
