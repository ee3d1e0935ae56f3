// What the buttons and keys do.
import type { Action, Range, Row } from "../protocol.ts";
import { enter, focusSheet, moveTo, refresh, setOpen } from "./navigation.ts";
import { call, report } from "./server.ts";
import {
  cursorRange,
  isEditable,
  notify,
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
  const { layout, cursor } = state;
  try {
    const rowMoves = await call("edit", { layout, range, action });
    if (cursor !== state.cursor) return;
    if (rowMoves.moves.length > 0) state.rowMoves = rowMoves;
    // The cursor keeps its position, and so is on a row after the removed ones.
    if (action.kind === "remove") update({ layout: undefined, anchor: cursor });
  } finally {
    // Even if nothing changed, the layout may be one that the server has forgotten.
    await refresh({ reload: true });
  }
}

/** Makes an edit, and shows why if it is refused. */
export function perform(action: Action, range?: Range): void {
  edit(action, range).catch(report);
}

export function step(name: "undo" | "redo"): void {
  call(name, {}).then(() => refresh()).catch(report);
}

/** The row under the cursor. The sheet lacks it once it is scrolled out of view. */
export function cursorRow(): Row | undefined {
  const { sheet, cursor, detail } = state;
  return sheet?.rows[cursor.row - sheet.top] ?? detail?.row;
}

/** Opens the cursor's container, toggles its checkbox, or starts typing in it. */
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

/** Stores the typed text and moves on. If it is refused, the box reopens with the reason. */
export function finishDraft(next?: Point, range = cursorRange()): void {
  const { draft, cursor, view, layout } = state;
  if (!draft) return;
  update({ draft: undefined });
  edit({ kind: "set", text: draft.text }, range).catch((error) => {
    const hasMovedOn = state.draft || state.dialog || view !== state.view ||
      layout !== state.layout;
    if (hasMovedOn) return report(error);
    moveTo(cursor);
    update({
      draft: { text: draft.text, error: error.message, isSelected: true },
    });
  });
  if (next) moveTo(next);
}

export function cancelDraft(): void {
  update({ draft: undefined });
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
export function move(by: 1 | -1): Promise<void> {
  return edit({ kind: "move", by });
}

/** Removes the selected rows, unless only some cells of a grid's rows are selected. */
export function removeWholeRows(): void {
  const { left, right } = selection();
  const isWhole = right > 0 && right - left + 1 === state.sheet!.columns.length;
  if (isWhole || state.view.mode === "tree") perform({ kind: "remove" });
  else notify("warn", "To remove the whole row, press Ctrl+Delete or Remove.");
}

export function copy(): void {
  const text = call("copy", { view: state.view, range: selection() });
  // Browsers allow a copy only during the key press, so give them a promise.
  const blob = text.then((all) => new Blob([all], { type: "text/plain" }));
  navigator.clipboard.write([new ClipboardItem({ "text/plain": blob })])
    .catch(report);
}
