// The page's state. The edits are kept on the server, so a reload loses none.
import type {
  Detail,
  Output,
  Point,
  Range,
  RowMoves,
  Sheet,
  Status,
  View,
  Workspace,
} from "../protocol.ts";

export type { Point };

export interface Notice {
  kind: "done" | "warn" | "error";
  text: string;
}

export type DialogName =
  | "add"
  | "duplicate"
  | "calculate"
  | "review"
  | "export"
  | "conflicts"
  | "problems"
  | "compare"
  | "plot"
  | "keys";

export interface State {
  workspace?: Workspace;
  file?: string;
  status?: Status;
  view: View;
  sheet?: Sheet;
  /** The cells to fetch: those on the screen, and a margin. */
  window: Range;
  /** The id of the layout that the cursor and the anchor refer to. */
  layout?: number;
  /** Where the last edit moved the selected rows. The next fetch clears it. */
  rowMoves?: RowMoves;
  cursor: Point;
  /** The selection's other corner. */
  anchor: Point;
  detail?: Detail | null;
  /** The text that is being typed into the cursor's cell. */
  draft?: { text: string; error?: string; isSelected?: boolean };
  commits?: Output<"commits">;
  commitCount: number;
  dialog?: DialogName;
  notices: Notice[];
  /** Why there is nothing to show. */
  failure?: string;
  isOffline?: boolean;
  /** Whether a reply is slow to come. */
  isBusy?: boolean;
  /** How many significant digits of a float to show, or 0 for all. */
  digits: number;
}

export const ORIGIN: Point = { row: 0, column: 0 };

export const state: State = {
  view: { mode: "tree", at: [], open: [] },
  window: { top: 0, bottom: 45, left: 0, right: 12 },
  cursor: ORIGIN,
  anchor: ORIGIN,
  commitCount: 100,
  notices: [],
  digits: 0,
};

let listener = (): void => {};

export function onUpdate(draw: () => void): void {
  listener = draw;
}

export function update(change: Partial<State>): void {
  Object.assign(state, change);
  listener();
}

export function selection(a = state.cursor, b = state.anchor): Range {
  return {
    top: Math.min(a.row, b.row),
    bottom: Math.max(a.row, b.row),
    left: Math.min(a.column, b.column),
    right: Math.max(a.column, b.column),
  };
}

export function cursorRange(): Range {
  return selection(state.cursor, state.cursor);
}

export function isEditable(): boolean {
  return !state.workspace?.isReadOnly && state.view.commit === undefined;
}

export function dismiss(notice: Notice): void {
  update({ notices: state.notices.filter((other) => other !== notice) });
}

/** Shows a message for a while, which is longer if there is more to read. */
export function notify(kind: Notice["kind"], text: string): void {
  const notice = { kind, text };
  const others = state.notices.filter((other) => other.text !== text);
  update({ notices: [...others, notice] });
  const time = kind === "done" ? 4000 : 6000 + 40 * text.length;
  setTimeout(() => dismiss(notice), time);
}
