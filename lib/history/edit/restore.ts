import { align, namedPath } from "../../diff/match/align.ts";
import { Likeness } from "../../diff/match/likeness.ts";
import { rowRules } from "../../diff/match/rules.ts";
import type { CommitEntry } from "../../plugin/store.ts";
import { childrenOf, indexInParent, keysOf } from "../../tree/internal.ts";
import { parsePath, selectAll, ValueError } from "../../tree/mod.ts";
import type { Param, ParamContainer } from "../../tree/mod.ts";
import { mustFind } from "../commits.ts";
import { sameAttachments } from "../files/attachment.ts";
import { commitSnapshot } from "../files/commit.ts";
import { type History, NO_CLASSES } from "../history.ts";
import { latestOf } from "../losses.ts";
import type { CommitRef } from "../options.ts";
import type { Part, Taken } from "./files.ts";
import { checkHasValues, editLatest, type EditOptions } from "./latest.ts";

/** Finds what has become of an old tree's nodes in `root`, as it is at first. */
function follower(old: Param, root: Param) {
  const rules = rowRules([old, root], new Likeness(false));
  const found = new Map<Param, Param | undefined>([[old, root]]);
  return function follow(node: Param): Param | undefined {
    if (found.has(node)) return found.get(node);
    const was = node.parent as ParamContainer;
    const now = follow(was) as ParamContainer | undefined;
    if (now?.type !== was.type) return undefined;
    const { pairs, isGuess } = align(was, now, rules);
    const isInPlace = isGuess && was.length === now.length;
    for (const child of childrenOf(was)) found.set(child, undefined);
    childrenOf(now).forEach((child, at) => {
      const from = isInPlace ? at : pairs[at];
      if (from >= 0) found.set(childrenOf(was)[from], child);
    });
    return found.get(node);
  };
}

/** Gives `root` what a path leads to in `old`. Rows are followed by name. */
function bringBack(root: Param, old: Param, path: string): Part[] {
  const sources = selectAll(old, path, true);
  const follow = follower(old, root);
  const isByName = sources.length === 1 &&
    parsePath(path).every(({ kind }) => kind === "key" || kind === "filter");
  const named = isByName ? selectAll(root, path) : [];
  // Every place is found before any is changed.
  const places = sources.map((source) => ({
    source,
    target: named.length === 1 ? named[0] : follow(source),
    parent: source.parent && follow(source.parent),
  }));
  return places.map(({ source, target, parent }) => {
    if (target) {
      const isSame = target.equals(source, { ordered: true }) &&
        target.className === source.className &&
        sameAttachments(target, source);
      if (!isSame) target.become(source.clone());
      return { from: source, to: target };
    }
    const was = source.parent as ParamContainer;
    if (parent?.type !== was.type) {
      throw new ValueError(
        `Cannot restore ${namedPath(source)}: the latest commit has no ` +
          `${was.type} at ${namedPath(was) || "its root"}. Restore all of that`,
      );
    }
    const from = indexInParent(source);
    const at = Math.min(from, parent.length);
    if (was.type === "list") parent.insert(at, source.clone());
    else parent.add(keysOf(was)[from], source.clone(), at);
    return { from: source, to: childrenOf(parent as ParamContainer)[at] };
  });
}

/** Commits an earlier commit again, or only what a path leads to in it. */
export async function restore(
  history: History,
  message: string,
  name: CommitRef,
  path: string | undefined,
  options: EditOptions = {},
): Promise<CommitEntry> {
  const load = (id?: number) => history.load(id, NO_CLASSES);
  const source = await mustFind(history, name, load);
  if (parsePath(path ?? "").length === 0) {
    options.check?.(source, await latestOf(history));
    return await commitSnapshot(history, message, source);
  }
  checkHasValues(history, source, "Name another commit");
  const taken: Taken = { commit: source, parts: [] };
  const edit = (root: Param) => {
    taken.parts = bringBack(root, source.tree, path!);
  };
  return await editLatest(history, message, edit, { ...options, taken });
}
