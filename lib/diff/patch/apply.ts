import { childrenOf, keysOf } from "../../tree/internal.ts";
import { aType, isContainer, placeOf, ValueError } from "../../tree/mod.ts";
import type { Param, ParamContainer } from "../../tree/mod.ts";
import type { Change, RouteStep } from "../change.ts";
import { type Child, overwrite, reclass, setChildren } from "../reshape.ts";
import { routePath } from "../route.ts";
import { brief } from "../summary.ts";
import { isInDoubt } from "./drift.ts";
import { Locator } from "./locate.ts";
import type { PatchLog } from "./log.ts";

/** A change, and the node of a patch file that it was read from. */
export type PatchEntry = readonly [Change, Param?];

/** What happens to the members of one container. */
interface Reshaping {
  leaving: Set<Param>;
  arriving: { change: Change; child: Child }[];
}

/** How many changes that do not fit are listed. */
const LISTED = 10;

/** A change that does not fit the base. */
class Mismatch extends Error {
  constructor(
    readonly entry: PatchEntry,
    reason: string,
    readonly advice = "",
  ) {
    super(`${entry[0].path || "the root"}: ${reason}`);
  }
}

/** The error that lists some mismatches. Its place and advice are the first one's. */
function refusal([first, ...others]: readonly Mismatch[]): ValueError {
  const { entry: [{ path }, source], message, advice } = first;
  const lines = [`Cannot patch ${message}${advice && `. ${advice}`}`];
  if (others.length > 0) lines.push("Other changes do not fit either:");
  for (const [at, other] of others.entries()) {
    lines.push(`  ${at + 1 < LISTED ? other.message : "and more"}`);
  }
  return new ValueError(lines.join("\n"), {
    ...source && placeOf(source),
    path,
  });
}

function rebuild(
  container: ParamContainer,
  { leaving, arriving }: Reshaping,
): void {
  const keys = keysOf(container);
  const old = childrenOf(container).map((node, at) => ({
    node,
    key: keys[at],
  }));
  const keyOf = new Map(
    arriving.length > 0 ? old.map((c) => [c.node, c.key]) : [],
  );
  const staying = old.filter(({ node }) => !leaving.has(node));
  const children: Child[] = [];
  let taken = 0;
  const takeUpTo = (length: number): void => {
    while (children.length < length && taken < staying.length) {
      children.push(staying[taken++]);
    }
  };
  arriving.sort(({ change: a }, { change: b }) =>
    +!!a.last - +!!b.last || a.to! - b.to!
  );
  for (const { change, child: { node, key } } of arriving) {
    takeUpTo(change.last ? Infinity : change.to!);
    children.push({ node, key: key ?? keyOf.get(node) });
  }
  takeUpTo(Infinity);
  setChildren(container, children);
}

class Applier {
  readonly #locator = new Locator();
  readonly #reshapings = new Map<ParamContainer, Reshaping>();

  constructor(readonly log: PatchLog, readonly force: boolean) {}

  /** Refuses a change, or warns of it if it is forced. */
  #needForce(entry: PatchEntry, reason: string, advice: string): void {
    if (!this.force) throw new Mismatch(entry, reason, advice);
    const [{ path }, source] = entry;
    this.log.warn(
      "changes were forced",
      source,
      () => `Forced the change to ${path || "the root"}: ${reason}`,
    );
  }

  /** The node that a change is about, or for an addition its container. */
  find(root: Param, entry: PatchEntry): Param {
    const [{ kind, route }] = entry;
    const steps = kind === "added" ? route.slice(0, -1) : route;
    const checkRow = (list: Param, at: number): void => {
      if (!isInDoubt(list, entry[0], at, this.#locator)) return;
      this.#needForce(
        entry,
        `the rows of ${
          routePath(route.slice(0, at)) || "the root"
        } have no names and have changed, so it is unclear which is meant`,
        "Merge with the patch's own base, or use patch with --force to go by position",
      );
    };
    const node = steps.reduce((node: Param, step: RouteStep, at) => {
      checkRow(node, at);
      const found = this.#locator.follow(node, step);
      if (found.length === 1) return found[0];
      const path = routePath(route.slice(0, at + 1));
      throw new Mismatch(
        entry,
        `the base has ${found.length ? `${found.length} of` : "no"} ${path}`,
      );
    }, root);
    if (kind !== "added") return node;
    checkRow(node, steps.length);
    const wanted = "key" in route.at(-1)! ? "struct" : "list";
    if (node.type === wanted) return node;
    const [needs, has] = [aType(wanted), aType(node.type)];
    throw new Mismatch(
      entry,
      `the patch adds to ${needs}, but the base has ${has} there`,
    );
  }

  #reshaping(container: ParamContainer): Reshaping {
    if (!this.#reshapings.has(container)) {
      this.#reshapings.set(container, { leaving: new Set(), arriving: [] });
    }
    return this.#reshapings.get(container)!;
  }

  /** Refuses to replace what the patch did not expect to find. */
  #check(node: Param, expected: Param | undefined, entry: PatchEntry): void {
    if (expected?.equals(node)) return;
    const isRetyped = expected && node.type !== expected.type;
    const show = (one: Param) => isRetyped ? aType(one.type) : brief(one);
    const clash = expected
      ? `, but the patch expects ${show(expected)}`
      : " already";
    const reason = `the base has ${show(node)} there${clash}`;
    if (isRetyped) throw new Mismatch(entry, reason);
    this.#needForce(entry, reason, "To overwrite it, use patch with --force");
  }

  /** Makes a change of any kind but an addition. */
  change(node: Param, entry: PatchEntry): void {
    const [change, source] = entry;
    const { kind, before, after } = change;
    if (kind === "removed" || kind === "moved") {
      if (kind === "removed" || (before && node.parent!.type === "list")) {
        this.#check(node, before, entry);
      }
      const { leaving, arriving } = this.#reshaping(
        node.parent as ParamContainer,
      );
      if (leaving.has(node)) {
        throw new Mismatch(entry, "the patch moves or removes it twice");
      }
      leaving.add(node);
      if (kind === "moved") arriving.push({ change, child: { node } });
    } else if (
      isContainer(node) && node.type === before!.type &&
      node.type === after!.type
    ) {
      if (kind === "retyped") return reclass(node, after!.className);
      throw new Mismatch(
        entry,
        `${aType(node.type)} changes only through its members`,
      );
    } else if (!node.equals(after!)) {
      this.#check(node, before, entry);
      if (kind === "changed") this.log.set(node, after!, source);
      else node.become(after!);
    }
  }

  /** Adds a node, unless it is there already. All other changes must have been made. */
  add(container: ParamContainer, entry: PatchEntry): void {
    const [change] = entry;
    const step = change.route.at(-1)!;
    const { leaving, arriving } = this.#reshaping(container);
    // A list that is as long as it was may have had such a row all along.
    const rivals = "key" in step
      ? this.#locator.follow(container, {
        key: step.key,
        repeat: step.repeat ?? 0,
      })
      : step.where && container.length !== change.length
      ? this.#locator.rows(container, step.where)
      : [];
    const rival = rivals.find((node) => !leaving.has(node));
    if (!rival) {
      const key = "key" in step ? step.key : undefined;
      arriving.push({ change, child: { node: change.after!.clone(), key } });
    } else if (!rival.equals(change.after!)) {
      this.#check(rival, undefined, entry);
      overwrite(rival, change.after!);
    }
  }

  finish(): void {
    for (const [container, reshaping] of this.#reshapings) {
      rebuild(container, reshaping);
    }
  }
}

/** Applies a diff in place. Every path is followed before anything changes. */
export function applyChanges(
  root: Param,
  changes: readonly PatchEntry[],
  log: PatchLog,
  force: boolean,
): void {
  const applier = new Applier(log, force);
  const mismatches: Mismatch[] = [];
  /** Does some work for each change, and notes those that do not fit. */
  const forEach = (work: (entry: PatchEntry, at: number) => void): void =>
    changes.forEach((entry, at) => {
      try {
        work(entry, at);
      } catch (error) {
        if (!(error instanceof Mismatch)) throw error;
        if (mismatches.some((one) => one.message === error.message)) return;
        if (mismatches.push(error) > LISTED) throw refusal(mismatches);
      }
    });
  const nodes: (Param | undefined)[] = changes.map(() => undefined);
  forEach((entry, at) => nodes[at] = applier.find(root, entry));
  // Only a patch that was written by hand can replace a node and also edit inside it.
  const replaced = new Set(nodes.filter((node, at) => {
    const [{ kind, after }] = changes[at];
    return node && isContainer(node) && kind !== "added" && after &&
      after.type !== node.type;
  }));
  forEach((entry, at) => {
    let up = entry[0].kind === "added" ? nodes[at] : nodes[at]?.parent;
    while (replaced.size > 0 && up && !replaced.has(up)) up = up.parent;
    if (!up || !replaced.has(up)) return;
    nodes[at] = undefined;
    throw new Mismatch(entry, "the patch also replaces what holds it");
  });
  forEach((entry, at) => {
    if (nodes[at] && entry[0].kind !== "added") {
      applier.change(nodes[at], entry);
    }
  });
  forEach((entry, at) => {
    if (nodes[at] && entry[0].kind === "added") {
      applier.add(nodes[at] as ParamContainer, entry);
    }
  });
  if (mismatches.length > 0) throw refusal(mismatches);
  applier.finish();
}
