import { sameBytes } from "../../io/bytes.ts";
import { childrenOf, keysOf, positionInOrigin } from "../../tree/internal.ts";
import { isContainer, Origin, pairKeys, sameOrigin } from "../../tree/mod.ts";
import type { Param } from "../../tree/mod.ts";

/** An origin that keeps the contents of the files that its nodes stand for. */
export interface AttachedOrigin extends Origin {
  attachment(at: number): Uint8Array | undefined;
}

// Symbols, because a typed class takes any other name for one of its fields.
export const CONTENTS: unique symbol = Symbol("contents");
export const IS_LIVE: unique symbol = Symbol("isLive");
export const REFRESH: unique symbol = Symbol("refresh");

/** A node that stands for a file on disk, as a `ParamFile` does. */
export interface Attached extends Param {
  /** The file as it was last read: `null` if missing, unset if never read. */
  [CONTENTS]?: Uint8Array | null;
  /** Whether it gives its file as it is on disk, and not as it was stored. */
  [IS_LIVE]?: boolean;
  /** Reads the file again. */
  [REFRESH](): void;
}

const followed = new Set<WeakRef<Attached>>();
const isFollowed = new WeakSet<Attached>();

/** Has a node's file read whenever its tree is committed. */
export function follow(node: Attached): void {
  node[IS_LIVE] = true;
  if (isFollowed.has(node)) return;
  isFollowed.add(node);
  followed.add(new WeakRef(node));
}

/** With `become`, a node may have stopped standing for a file. */
function isAttached(node: Param): node is Attached {
  return (node as Partial<Attached>)[REFRESH] !== undefined;
}

/** The nodes in a tree whose files are on disk. It does not walk the tree. */
export function liveFilesIn(root: Param): Attached[] {
  const found: Attached[] = [];
  for (const reference of followed) {
    const node = reference.deref();
    if (!node) followed.delete(reference);
    if (!node?.[IS_LIVE] || !isAttached(node)) continue;
    let up: Param | undefined = node;
    while (up && up !== root) up = up.parent;
    if (up) found.push(node);
  }
  return found;
}

/** The contents to commit with a node, if it stands for a file. */
export function attachmentOf(node: Param): Uint8Array | undefined {
  if (isAttached(node) && node[CONTENTS] !== undefined) {
    return node[CONTENTS] ?? undefined;
  }
  return (Origin.of(node) as Partial<AttachedOrigin>)?.attachment?.(
    positionInOrigin(node),
  );
}

/** Whether two equal trees also have the same contents in their attached files. */
export function sameAttachments(a: Param, b: Param): boolean {
  if (!isContainer(a) || !isContainer(b) || sameOrigin(a, b)) return true;
  const [left, right] = [attachmentOf(a), attachmentOf(b)];
  if (left && right ? !sameBytes(left, right) : left !== right) return false;
  const pairs = pairKeys(keysOf(a), keysOf(b));
  return childrenOf(a).every((child, at) =>
    sameAttachments(child, childrenOf(b)[pairs[at] ?? at])
  );
}
