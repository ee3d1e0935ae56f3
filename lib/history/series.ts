// Follows a path through commits, and keeps apart the nodes that a wildcard matches.
import { rowNamer } from "../diff/match/align.ts";
import { likelyName } from "../diff/match/likely_name.ts";
import { identify } from "../diff/match/row_identity.ts";
import { MemberIndex, stepPath } from "../diff/route.ts";
import { childrenOf, indexInParent } from "../tree/internal.ts";
import { formatPath, isContainer, parsePath, selectAll } from "../tree/mod.ts";
import type { Param, ParamContainer, Step } from "../tree/mod.ts";
import { type History, NO_CLASSES } from "./history.ts";
import type { CommitEntryWithValue } from "./options.ts";
import { withValue } from "./session.ts";

/** Nodes of one commit by their paths, with rows by name. */
type Named = Map<string, Param>;

/** A path's value in one commit. `matches` is set if it can lead to several nodes. */
export type Point = CommitEntryWithValue & { matches?: Named };

/** The field that names a list's rows in its latest versions, or else the likeliest one. */
function identityIn(lists: ParamContainer[]): ReturnType<typeof identify> {
  const rowsAt = (at: number) => lists.slice(at, at + 2).map(childrenOf);
  const last = Math.max(0, lists.length - 2);
  let identity = identify(rowsAt(last), false);
  for (let at = lists.length - 2; !identity && at >= 0; at--) {
    const key = likelyName(rowsAt(at))?.key;
    if (key !== undefined) identity = identify(rowsAt(at), false, key);
  }
  return identity;
}

/** Takes one step in every commit. One field names a list's rows in all of them. */
function follow(commits: Named[], step: Step): Named[] {
  const versions = Map.groupBy(
    commits.flatMap((one) => [...one]),
    ([path]) => path,
  );
  const identities = new Map<string, ReturnType<typeof identify>>();
  function namer(path: string, node: ParamContainer) {
    if (node.type === "struct") {
      const members = new MemberIndex(node);
      return (at: number) => members.step(at);
    }
    if (!identities.has(path)) {
      const lists = versions.get(path)!.map(([, list]) => list)
        .filter((list) => list.type === "list" && list.length > 0);
      identities.set(path, identityIn(lists as ParamContainer[]));
    }
    return rowNamer(childrenOf(node), identities.get(path), childrenOf(node));
  }
  if (step.kind === "all" && step.isDeep) {
    const below = follow(commits, { kind: "all" });
    if (below.every((named) => named.size === 0)) return commits;
    return follow(below, step).map((named, at) =>
      new Map([...commits[at], ...named])
    );
  }
  const typed = formatPath([step]);
  const isJoined = typed.startsWith("[");
  return commits.map((named) =>
    new Map([...named].flatMap(([path, node]) => {
      const found = selectAll(node, [step]);
      if (!isContainer(node) || found.length === 0) return [];
      if (step.kind !== "all" && found.length === 1) {
        return [
          [path + (isJoined || !path ? "" : ".") + typed, found[0]] as const,
        ];
      }
      const stepTo = namer(path, node);
      return found.map((child) =>
        [path + stepPath(stepTo(indexInParent(child)), !path), child] as const
      );
    }))
  );
}

/** What a path leads to in some commits, oldest first. */
export async function pointsOf(
  history: History,
  path: string,
  slice: [offset: number, limit: number],
): Promise<Point[]> {
  const steps = parsePath(path);
  const isWide = steps.some(({ kind }) => kind === "all");
  const fork = steps.findIndex(({ kind }) =>
    kind === "all" || kind === "filter"
  );
  if (!isWide) {
    const found = await history.select(...slice, steps, NO_CLASSES);
    if (fork < 0 || found.every(({ nodes }) => nodes.length < 2)) {
      return found.map((matches) => withValue(matches, false));
    }
  }
  const stem = steps.slice(0, fork);
  const found = await history.select(...slice, stem, NO_CLASSES);
  const starts = found.map(({ nodes }): Named =>
    new Map(
      nodes.map((
        node,
        at,
      ) => [formatPath(stem) + (nodes.length > 1 ? `#${at}` : ""), node]),
    )
  );
  return steps.slice(fork).reduce(follow, starts).map((matches, at) => {
    const nodes = [...matches.values()].map((node) => node.clone());
    return { ...withValue({ ...found[at], nodes }, isWide), matches };
  });
}
