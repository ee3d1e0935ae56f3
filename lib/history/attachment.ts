import type { Origin, Param } from "../tree/mod.ts";

/** An origin that keeps the contents of the files that its nodes stand for. */
export interface AttachedOrigin extends Origin {
  attachment(at: number): Uint8Array | undefined;
}

/** A node that stands for a file on disk, as a `ParamFile` does. */
export interface Attached extends Param {
  /** The file as it was last read: `null` if missing, unset if never read. */
  _contents?: Uint8Array | null;
  /** Reads the file again. */
  _refresh(): Promise<void>;
}

const followed = new Set<WeakRef<Attached>>();
const isFollowed = new WeakSet<Attached>();

/** Has a node's file read whenever its tree is committed. */
export function follow(node: Attached): void {
  if (isFollowed.has(node)) return;
  isFollowed.add(node);
  followed.add(new WeakRef(node));
}

/** Whether a node gives its file as it is on disk, and not as it was stored. */
export function isLive(node: Attached): boolean {
  return isFollowed.has(node);
}

/** The nodes in a tree whose files are on disk. It does not walk the tree. */
export function liveFilesIn(root: Param): Attached[] {
  const found: Attached[] = [];
  for (const reference of followed) {
    const node = reference.deref();
    if (!node) followed.delete(reference);
    // With `become`, a node may have stopped standing for a file.
    let up: Param | undefined = node?._refresh && node;
    while (up && up !== root) up = up._parent;
    if (up) found.push(node!);
  }
  return found;
}

/** The contents to commit with a node, if it stands for a file. */
export function attachmentOf(node: Param): Uint8Array | undefined {
  const { _contents } = node as Attached;
  if (_contents !== undefined) return _contents ?? undefined;
  return (node._origin as Partial<AttachedOrigin>)?.attachment?.(node._at);
}

/** Whether two files have the same bytes. */
export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}
