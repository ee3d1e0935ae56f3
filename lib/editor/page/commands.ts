// What the buttons and keys do.
import type { Action, Range } from "../protocol.ts";
import {
  enter,
  focusSheet,
  moveTo,
  refresh,
  reveal,
  setOpen,
} from "./navigation.ts";
import { call, report } from "./server.ts";
import {
  cursorRange,
  isEditable,
  type Point,
  selection,
  state,
  update,
} from "./state.ts";

/** Makes an edit, and throws if it is refused. */
export async function edit(
  action: Action,
  range: Range = selection(),
): Promise<void> {
  const { view } = state;
  await call("edit", () => ({ view, range, action, revision: state.revision }));
  await refresh();
}

/** Makes an edit, and shows why if it is refused. */
export function perform(action: Action, range?: Range): void {
  edit(action, range).catch(report);
}

export function step(name: "undo" | "redo"): void {
  call(name, {}).then(() => refresh()).catch(report);
}

/** The row under the cursor, if it has been fetched. */
export function cursorRow() {
  return state.sheet?.rows[state.cursor.row - state.sheet.top];
}

/** Does what suits the cursor's cell: opens it, ticks it, or starts typing in it. */
export async function activate(): Promise<void> {
  const { view, cursor } = state;
  const range = cursorRange();
  const detail = await call("detail", { view, range });
  if (!detail || cursor !== state.cursor || state.draft) return;
  const { address, text, type, isTable } = detail;
  if (text === undefined) {
    if (view.mode === "grid") await enter(address, isTable ? "grid" : "tree");
    else setOpen(address, !view.open.includes(address.join(".")));
  } else if (isEditable() && type === "bool") {
    await edit({ kind: "set", text: String(text !== "true") }, range);
  } else if (isEditable()) update({ draft: { text, isSelected: true } });
}

/** Stores the typed text and moves on. Text that is refused comes back, with why. */
export function finishDraft(next?: Point, range = cursorRange()): void {
  const { draft, cursor, view } = state;
  if (!draft) return;
  update({ draft: undefined });
  edit({ kind: "set", text: draft.text }, range).catch((error) => {
    const isLeft = state.draft || state.dialog || view !== state.view;
    state.revision = Math.max(state.revision, state.sheet?.revision ?? 0);
    if (isLeft) return report(error);
    moveTo(cursor);
    update({
      draft: { text: draft.text, error: error.message, isSelected: true },
    });
  });
  if (next) moveTo(next);
}

export function cancelDraft(): void {
  update({ draft: undefined, revision: state.sheet!.revision });
  focusSheet();
}

/** The address of the container that holds the cursor's row. */
export function cursorParent(): number[] {
  return cursorRow()?.address.slice(0, -1) ?? state.view.at;
}

export function duplicate(): void {
  if (cursorRow()?.hasKey) update({ dialog: "duplicate" });
  else perform({ kind: "duplicate", key: "" });
}

/** Moves the selected rows one place, and the selection with them. */
export async function move(by: 1 | -1): Promise<void> {
  const { cursor, anchor, view, revision } = state;
  const address = cursorRow()?.address;
  await edit({ kind: "move", by });
  if (!address || state.revision === revision) return;
  if (view.mode === "tree" && cursor.row === anchor.row) {
    return await reveal([...address.slice(0, -1), address.at(-1)! + by]);
  }
  update({ anchor: { ...anchor, row: anchor.row + by } });
  moveTo({ ...cursor, row: cursor.row + by }, true);
}

export function copy(): void {
  const text = call("copy", { view: state.view, range: selection() });
  // Given as a promise, the text still counts as part of the key press.
  const blob = text.then((all) => new Blob([all], { type: "text/plain" }));
  navigator.clipboard.write([new ClipboardItem({ "text/plain": blob })])
    .catch(report);
}
