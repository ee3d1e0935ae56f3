import { hashLabel, shownHash, tryHash } from "./values/hash.ts";
import type { Key } from "./types.ts";

/** What {@linkcode KeyTable.find} gives for a key that is absent. */
export const MISSING = -1;
/** What {@linkcode KeyTable.find} gives for a key that occurs more than once. */
export const REPEATED = -2;

/** Up to this many keys, a scan is faster than building an index. */
const SCAN_LIMIT = 32;

/** Whether two keys name the same member. A name matches its hash. */
export function sameKey(a: Key, b: Key): boolean {
  if (typeof a === typeof b) return a === b;
  return typeof a === "string" ? tryHash(a) === b : tryHash(b as string) === a;
}

/** A key as people read it: a hash prints as its label, or as hex. */
export function keyText(key: Key): string {
  return typeof key === "number" ? hashLabel(key) : key;
}

/** A key for a message, in which a hash may print as a name that the user typed. */
export function shownKey(key: Key): string {
  return typeof key === "number" ? shownHash(key) : key;
}

/** A struct's keys in order, with look-up. It copies before its first change. */
export class KeyTable {
  #keys: readonly Key[];
  #owned = false;
  #index: Map<Key, number> | undefined;
  #hasText = false;
  #hasHash = false;

  constructor(keys: readonly Key[]) {
    this.#keys = keys;
    for (let i = 0; i < keys.length; i++) this.#note(keys[i]);
  }

  /** The keys. The array is valid until the next change. */
  get keys(): readonly Key[] {
    return this.#keys;
  }

  /** Whether no key repeats. With a mix of names and hashes, it is always false. */
  get isDistinct(): boolean {
    if (this.#hasText && this.#hasHash) return false;
    return this.#indexed().size === this.#keys.length;
  }

  #note(key: Key): void {
    if (typeof key === "string") this.#hasText = true;
    else this.#hasHash = true;
  }

  #exact(key: Key): number {
    const keys = this.#keys;
    if (keys.length <= SCAN_LIMIT) {
      const at = keys.indexOf(key);
      return at >= 0 && keys.indexOf(key, at + 1) >= 0 ? REPEATED : at;
    }
    return this.#indexed().get(key) ?? MISSING;
  }

  #indexed(): Map<Key, number> {
    if (!this.#index) {
      this.#index = new Map();
      this.#keys.forEach((key, at) => this.#enter(key, at));
    }
    return this.#index;
  }

  #enter(key: Key, at: number): void {
    this.#index?.set(key, this.#index.has(key) ? REPEATED : at);
  }

  /** The position of a key, or {@linkcode MISSING} or {@linkcode REPEATED}. */
  find(key: Key): number {
    if (typeof key === "number") {
      if (!this.#hasText) return this.#exact(key);
      const all = this.#scan(key);
      return all.length > 1 ? REPEATED : all[0] ?? MISSING;
    }
    const byName = this.#hasText ? this.#exact(key) : MISSING;
    const hash = this.#hasHash ? tryHash(key) : undefined;
    const byHash = hash === undefined ? MISSING : this.#exact(hash);
    if (byName === MISSING) return byHash;
    return byHash === MISSING ? byName : REPEATED;
  }

  /** Every position of a key. */
  findAll(key: Key): number[] {
    const at = this.find(key);
    return at === REPEATED ? this.#scan(key) : at === MISSING ? [] : [at];
  }

  #scan(key: Key): number[] {
    const found: number[] = [];
    this.#keys.forEach((other, at) => sameKey(key, other) && found.push(at));
    return found;
  }

  /** Replaces `count` keys from `start` on, and returns the old ones. */
  splice(start: number, count: number, added: readonly Key[]): Key[] {
    if (!this.#owned) this.#keys = [...this.#keys];
    this.#owned = true;
    if (start < this.#keys.length) this.#index = undefined;
    added.forEach((key, i) => {
      this.#note(key);
      this.#enter(key, start + i);
    });
    return spliceAll(this.#keys as Key[], start, count, added);
  }
}

/** `Array.prototype.splice` without its limit on the number of arguments. */
export function spliceAll<T>(
  items: T[],
  start: number,
  count: number,
  added: readonly T[],
): T[] {
  if (added.length < 1000) return items.splice(start, count, ...added);
  const removed = items.splice(start);
  const tail = removed.splice(count);
  for (const item of added) items.push(item);
  for (const item of tail) items.push(item);
  return removed;
}
