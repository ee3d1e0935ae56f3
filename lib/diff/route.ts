import { keysOf } from "../tree/internal.ts";
import {
  formatPath,
  hash40,
  HASH_END,
  hashHex,
  hashLabel,
  isHex,
  type Key,
  type Param,
  type ParamContainer,
} from "../tree/mod.ts";
import type { RouteStep } from "./change.ts";

const hashes = new Map<string, number>();

/** The hash that a key or name stands for, whatever labels are loaded. */
export function plainHash(name: Key): number {
  if (typeof name === "number") return name;
  let hash = hashes.get(name);
  if (hash === undefined) {
    hash = isHex(name) && Number(name) < HASH_END ? Number(name) : hash40(name);
    if (hashes.size >= 65_536) hashes.clear();
    hashes.set(name, hash);
  }
  return hash;
}

/** A hash by its label only if the label hashes to it, and otherwise in hex. */
export function plainName(hash: number): string {
  const label = hashLabel(hash);
  return plainHash(label) === hash ? label : hashHex(hash);
}

/** A scalar as text that means the same with any label file. */
export function plainText(node: Param): string {
  return node.type === "hash" ? plainName(node.value as number) : `${node}`;
}

/** Finds a struct's members by key, without labels. */
export class MemberIndex {
  readonly #positions = new Map<Key, number[]>();
  readonly #keys: readonly Key[];
  readonly #hashed: boolean;
  readonly #repeats: number[];
  #byHash: Map<number, number[]> | undefined;

  constructor(struct: ParamContainer) {
    this.#keys = keysOf(struct);
    this.#hashed = this.#keys.some((key) => typeof key === "number");
    this.#repeats = this.#keys.map((key, at) => {
      const id = this.#hashed ? plainHash(key) : key;
      const found = this.#positions.get(id);
      if (found) return found.push(at) - 1;
      this.#positions.set(id, [at]);
      return 0;
    });
  }

  /** Every position of a key. */
  find(key: Key): readonly number[] {
    if (this.#hashed) return this.#positions.get(plainHash(key)) ?? [];
    if (typeof key === "string") return this.#positions.get(key) ?? [];
    this.#byHash ??= Map.groupBy(
      this.#keys.keys(),
      (at) => plainHash(this.#keys[at]),
    );
    return this.#byHash.get(key) ?? [];
  }

  /** The step that leads to the member at a position. */
  step(at: number): { key: Key; repeat?: number } {
    const key = this.#keys[at];
    return this.find(key).length > 1
      ? { key, repeat: this.#repeats[at] }
      : { key };
  }
}

/** The text that adds a step to a path. */
export function stepPath(step: RouteStep, isFirst: boolean): string {
  if ("key" in step) {
    const text = formatPath([{ kind: "key", ...step }]);
    return isFirst || text[0] === "[" ? text : `.${text}`;
  }
  return step.where
    ? formatPath([{ kind: "filter", tests: [...step.where] }])
    : `[${step.index}]`;
}

/** A route as a path that `at` accepts. */
export function routePath(route: readonly RouteStep[]): string {
  return route.map((step, at) => stepPath(step, at === 0)).join("");
}

/** The way to a node in a walk. Steps are named only if a change is found. */
export class Trail {
  #route: readonly RouteStep[] | undefined;
  #path: string | undefined;

  constructor(
    readonly parent?: Trail,
    readonly step?: () => RouteStep,
  ) {}

  get route(): readonly RouteStep[] {
    return this.#route ??= this.parent
      ? [...this.parent.route, this.step!()]
      : [];
  }

  get path(): string {
    return this.#path ??= this.parent
      ? this.parent.path + stepPath(this.route.at(-1)!, !this.parent.parent)
      : "";
  }
}
