import {
  activate,
  copy,
  cursorRow,
  duplicate,
  move,
  perform,
  removeWholeRows,
} from "../commands.ts";
import { changeView, enter, moveTo, reveal, setOpen } from "../navigation.ts";
import { report } from "../server.ts";
import { isEditable, ORIGIN, state, update } from "../state.ts";

const PAGE = 20;

/** A key press as `Ctrl+Alt+k`. Command counts as Ctrl, and Shift is left out. */
export function chordOf(event: KeyboardEvent): string {
  const { key, code, altKey, ctrlKey, metaKey } = event;
  // On a Mac, Option changes the character, so go by the physical key.
  const name = altKey && /^Key/.test(code) ? code.slice(3) : key;
  return (ctrlKey || metaKey ? "Ctrl+" : "") + (altKey ? "Alt+" : "") +
    (name.length === 1 ? name.toLowerCase() : name);
}

/** Sorts up, then down, then not at all. */
export function cycleSort(column: number): void {
  const { sort } = state.view;
  const isSame = sort?.column === column;
  changeView({
    sort: isSame && sort.isDescending
      ? undefined
      : { column, isDescending: isSame },
  });
}

function fold(isOpening: boolean): unknown {
  const { address, branch } = cursorRow() ?? {};
  if (!address || !branch) return;
  if (branch.isOpen === !isOpening) return setOpen(address, isOpening);
  if (!isOpening && branch.depth > 0) return reveal(address.slice(0, -1));
}

function navigationKeys(extend: boolean): Record<string, () => unknown> {
  const { cursor: { row, column }, view, detail } = state;
  const go = (row: number, column: number) => () =>
    moveTo({ row, column }, extend);
  const isTree = view.mode === "tree";
  return {
    "ArrowUp": go(row - 1, column),
    "ArrowDown": go(row + 1, column),
    "ArrowLeft": isTree ? () => fold(false) : go(row, column - 1),
    "ArrowRight": isTree ? () => fold(true) : go(row, column + 1),
    "PageUp": go(row - PAGE, column),
    "PageDown": go(row + PAGE, column),
    "Home": go(isTree ? 0 : row, 0),
    "End": go(isTree ? Infinity : row, Infinity),
    "Ctrl+ArrowUp": go(0, column),
    "Ctrl+ArrowDown": go(Infinity, column),
    "Ctrl+Home": go(0, 0),
    "Ctrl+End": go(Infinity, Infinity),
    "Ctrl+a": () => {
      update({ anchor: ORIGIN });
      moveTo({ row: Infinity, column: Infinity }, true);
    },
    "Enter": activate,
    "F2": activate,
    " ": activate,
    "Ctrl+c": copy,
    "Alt+s": () => isTree || cycleSort(column),
    "Alt+g": () => detail?.isTable && enter(detail.address, "grid"),
    "Backspace": () => view.at.length > 0 && reveal(view.at),
  };
}

const EDITING_KEYS: Record<string, () => unknown> = {
  "Alt+a": () => update({ dialog: "add" }),
  "Ctrl+d": duplicate,
  "Delete": removeWholeRows,
  "Ctrl+Delete": () => perform({ kind: "remove" }),
  "Alt+ArrowUp": () => move(-1),
  "Alt+ArrowDown": () => move(1),
  "Alt+m": () => update({ dialog: "calculate" }),
  "Alt+r": () => perform({ kind: "reset" }),
};

export function onSheetKey(event: KeyboardEvent): void {
  if (event.target !== event.currentTarget) return;
  const chord = chordOf(event);
  const run = navigationKeys(event.shiftKey)[chord] ??
    (isEditable() ? EDITING_KEYS[chord] : undefined);
  const isText = event.key.length === 1 && !event.metaKey &&
    (!event.ctrlKey || event.getModifierState("AltGraph"));
  if (run) Promise.resolve(run()).catch(report);
  else if (isText && isEditable()) update({ draft: { text: event.key } });
  else return;
  event.preventDefault();
}
