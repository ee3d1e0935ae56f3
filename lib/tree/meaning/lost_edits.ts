// A script may go on editing a node that its tree has dropped or copied. That is
// fine if the node is put back, so the warning waits for a save or the end.
import { fileOf } from "../edit.ts";
import { placed, printWarning } from "../errors.ts";
import type { Param } from "../nodes/base.ts";
import { isExpanded } from "../nodes/is_container.ts";
import { childStep, pathOf, stepText } from "../path/text.ts";
import type { Key } from "../types.ts";

/** Why an edit to a node may not reach the tree for which it is meant. */
export type Watch =
  /** It was taken out of `from`, where it had `key` or was an item. */
  | { kind: "left"; from: Param; key: Key | undefined }
  /** A copy of it was put somewhere. */
  | { kind: "original"; copy: Param }
  /** It is that copy, edited at some places, and not at some where the original was. */
  | { kind: "copy"; edited?: Set<string>; missed?: Set<string> };

interface LostEdit {
  message: string;
  /** The tree whose saving gives the warning, if that need not wait for the end. */
  missedTree?: WeakRef<Param>;
  /** The other tree that did get the edit. Saving it shows that it was meant. */
  editedTree?: WeakRef<Param>;
}

const MOST_PENDING = 1000;
const MOST_SHOWN = 3;

/** The edits that are yet to be warned of. They keep no tree alive. */
const pending = new Set<LostEdit>();
const edits = new WeakMap<Watch, LostEdit>();
let isListening = false;

function hold(watch: Watch, edit: LostEdit): void {
  edits.set(watch, edit);
  if (pending.size >= MOST_PENDING) {
    pending.delete(pending.keys().next().value!);
  }
  pending.add(edit);
  if (!isListening) addEventListener("unload", warnAtEnd);
  isListening = true;
}

function warnAtEnd(): void {
  if (Deno.exitCode === 0) warn([...pending]);
}

function settle(watch: Watch | undefined): void {
  if (!watch || pending.size === 0) return;
  pending.delete(edits.get(watch)!);
  edits.delete(watch);
}

function warn(lost: LostEdit[], onWarning = printWarning): void {
  for (const edit of lost) pending.delete(edit);
  const messages = new Set(lost.map((edit) => edit.message));
  for (const message of messages.values().take(MOST_SHOWN)) {
    onWarning(message);
  }
}

/** Notes that a node was taken out of a container. */
export function noteLeft(node: Param, from: Param, key?: Key): void {
  node._watch = { kind: "left", from, key };
}

/** Notes that a node was given a parent, which makes its edits count. */
export function noteJoined(node: Param): void {
  if (node._watch?.kind !== "left") return;
  settle(node._watch);
  node._watch = undefined;
}

/** Notes that a node's content was taken for use elsewhere. */
export function noteUsed(node: Param): void {
  if (pending.size === 0) return;
  const watch = node.root._watch;
  if (watch?.kind === "left") settle(watch);
}

/** Notes that `copy` went where a script put `original`, and returns it. */
export function noteCopied(original: Param, copy: Param): Param {
  const watch = original._watch;
  if (watch?.kind === "left") return copy;
  if (watch?.kind === "original") settle(watch.copy._watch);
  original._watch = { kind: "original", copy };
  copy._watch = { kind: "copy" };
  return copy;
}

function noteEditOfLeft(watch: Watch & { kind: "left" }): void {
  if (edits.has(watch)) return;
  const { from, key } = watch;
  const path = pathOf(from);
  const what = key === undefined
    ? `an old item of ${path || "the root"}`
    : `the old ${path}${stepText(key, !path)}`;
  const message = `An edit to ${what} is lost, as that node had left the ` +
    `tree. Get the node from the tree again, or keep it there with setList ` +
    `or setStruct`;
  hold(watch, {
    message: placed(message, { file: fileOf(from) }),
    missedTree: new WeakRef(from.root),
  });
}

/** Where a node is below one of its ancestors. */
function placeIn(top: Param, node: Param): string {
  if (node === top) return "";
  const parent = node._parent!;
  return placeIn(top, parent) + childStep(parent, parent._indexOf(node), false);
}

function noteEditOfOriginal(original: Param, copy: Param, node: Param): void {
  const watch = copy._watch;
  if (watch?.kind !== "copy" || !copy._parent) return;
  for (let up: Param | undefined = copy; up; up = up._parent) {
    if (up === original) return;
  }
  const [tree, other] = [copy.root, original.root];
  const isSameTree = tree === other;
  // A value copied within a tree, or into a new one, is only being read.
  const isRead = isSameTree ? !isExpanded(original) : !tree._origin;
  if (isRead) return;
  const place = placeIn(original, node);
  // A script that edited the copy knows that it is one. It is still warned if it
  // renames only the original.
  const isRenamed = isSameTree && /^(str|hash)$/.test(node._type);
  if (watch.edited && (!isRenamed || watch.edited.has(place))) return;
  if (isSameTree) (watch.missed ??= new Set()).add(place);
  if (edits.has(watch)) return;
  const message = `An edit to ${pathOf(original) || "a node"} does not reach ` +
    `its copy at ${pathOf(copy)}. Get the copy from the tree, ` +
    `or pass a clone() if the two are to differ`;
  hold(watch, {
    message: placed(message, { file: fileOf(copy) }),
    [isSameTree ? "missedTree" : "editedTree"]: new WeakRef(other),
  });
}

/** Notes that a node was given a new value or new members. */
export function noteEdit(node: Param): void {
  for (let up: Param | undefined = node; up; up = up._parent) {
    const watch = up._watch;
    if (watch === undefined) continue;
    if (watch.kind === "left") noteEditOfLeft(watch);
    else if (watch.kind === "original") {
      noteEditOfOriginal(up, watch.copy, node);
    } else {
      const place = placeIn(up, node);
      (watch.edited ??= new Set()).add(place);
      watch.missed?.delete(place);
      if (!watch.missed?.size) settle(watch);
    }
  }
}

/** Warns of the edits that a tree which is being saved or committed has missed. */
export function warnOfLostEdits(
  tree: Param,
  onWarning?: (message: string) => void,
): void {
  if (pending.size === 0) return;
  noteUsed(tree);
  const { root } = tree;
  for (const edit of pending) {
    if (edit.editedTree?.deref() === root) pending.delete(edit);
  }
  warn(
    [...pending].filter((edit) => edit.missedTree?.deref() === root),
    onWarning,
  );
}
