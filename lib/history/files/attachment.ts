import { sameBytes } from "../../io/bytes.ts";
import {
  isContainer,
  type Origin,
  pairKeys,
  type Param,
  sameOrigin,
} from "../../tree/mod.ts";

/** An origin that keeps the contents of the files that its nodes stand for. */
export interface AttachedOrigin extends Origin {
  attachment(at: number): Uint8Array | undefined;
}

/** A node that stands for a file on disk, as a `ParamFile` does. */
export interface Attached extends Param {
  /** The file as it was last read: `null` if missing, unset if never read. */
  _contents?: Uint8Array | null;
  /** Whether it gives its file as it is on disk, and not as it was stored. */
  _isLive?: boolean;
  /** Reads the file again. */
  _refresh(): void;
}

const followed = new Set<WeakRef<Attached>>();
const isFollowed = new WeakSet<Attached>();

/** Has a node's file read whenever its tree is committed. */
export function follow(node: Attached): void {
  node._isLive = true;
  if (isFollowed.has(node)) return;
  isFollowed.add(node);
  followed.add(new WeakRef(node));
}

/** With `become`, a node may have stopped standing for a file. */
function isAttached(node: Param): node is Attached {
  return (node as Partial<Attached>)._refresh !== undefined;
}

/** The nodes in a tree whose files are on disk. It does not walk the tree. */
export function liveFilesIn(root: Param): Attached[] {
  const found: Attached[] = [];
  for (const reference of followed) {
    const node = reference.deref();
    if (!node) followed.delete(reference);
    if (!node?._isLive || !isAttached(node)) continue;
    let up: Param | undefined = node;
    while (up && up !== root) up = up._parent;
    if (up) found.push(node);
  }
  return found;
}

/** The contents to commit with a node, if it stands for a file. */
export function attachmentOf(node: Param): Uint8Array | undefined {
  if (isAttached(node) && node._contents !== undefined) {
    return node._contents ?? undefined;
  }
  return (node._origin as Partial<AttachedOrigin>)?.attachment?.(node._at);
}

/** Whether two equal trees also have the same contents in their attached files. */
export function sameAttachments(a: Param, b: Param): boolean {
  if (!isContainer(a) || !isContainer(b) || sameOrigin(a, b)) return true;
  const [left, right] = [attachmentOf(a), attachmentOf(b)];
  if (left && right ? !sameBytes(left, right) : left !== right) return false;
  const pairs = pairKeys(a._keys, b._keys);
  return a._children.every((child, at) =>
    sameAttachments(child, b._children[pairs[at] ?? at])
  );
}
