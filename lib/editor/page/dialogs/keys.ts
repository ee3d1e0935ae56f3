import { type Children, h } from "../preact.ts";
import { Dialog, table } from "./dialog.ts";

const KEYS = [
  ["Arrows", "move, or open and close a branch"],
  ["Shift+Arrows", "select a block"],
  ["Enter, or just type", "edit a value, tick a box or open a branch"],
  ["Ctrl+Enter", "put what is typed in the whole selection"],
  ["Shift+Enter", "start a new line in a text"],
  ["Ctrl+C, Ctrl+V", "copy and paste cells"],
  ["Alt+A, Ctrl+D, Ctrl+Delete", "add, duplicate and remove"],
  ["Alt+↑, Alt+↓", "move rows"],
  ["Alt+M", "scale or shift"],
  ["Alt+R", "reset to the saved value"],
  ["Alt+S", "sort by the column"],
  ["Alt+G, Backspace", "open as a grid, and go back to the tree"],
  ["Ctrl+Z, Ctrl+Y", "undo and redo"],
  ["Ctrl+F", "search"],
  ["Ctrl+S", "review and save"],
];

export function Keys(): Children {
  return h(
    Dialog,
    { title: "Keys", isWide: true },
    table(["Press", "To"], KEYS),
  );
}
