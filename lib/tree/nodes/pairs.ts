import { ValueError } from "../errors.ts";
import type { Key } from "../types.ts";
import { fit, Misfit } from "../values/fit.ts";
import { describe } from "../values/text.ts";
import { ParamContainer } from "./container.ts";

/** The key and value pairs of a struct, a `Map`, other pairs, or an object. */
export function pairsOf(members: object): (readonly [unknown, unknown])[] {
  if (members instanceof ParamContainer) return members.entries();
  const isObject = typeof members === "object" && members !== null;
  if (isObject && !(Symbol.iterator in members)) return Object.entries(members);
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

/** A key as it is stored. One that is neither text nor a hash is refused. */
export function checkKey(key: unknown): Key {
  const checked = typeof key === "string" ? key : fit("hash", key);
  if (!(checked instanceof Misfit)) return checked as Key;
  throw new ValueError(
    `Cannot use ${describe(key)} as a key: expected text or a hash`,
  );
}
