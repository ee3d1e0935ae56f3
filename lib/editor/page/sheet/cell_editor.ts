import type { Output } from "../../protocol.ts";
import { cancelDraft, finishDraft } from "../commands.ts";
import { classes, px, valueOf } from "../controls.ts";
import { focusSheet } from "../navigation.ts";
import {
  type Children,
  h,
  useEffect,
  useLayoutEffect,
  useRef,
  useState,
} from "../preact.ts";
import { call, report, TYPING_PAUSE } from "../server.ts";
import { cursorRange, selection, state, update } from "../state.ts";

/** The box in which a value is typed, with its completions and what is wrong. */
export function CellEditor(
  { left, top, width }: { left: number; top: number; width: number },
): Children {
  const { text, error, isSelected } = state.draft!;
  const box = useRef<HTMLTextAreaElement>(null);
  const [hint, setHint] = useState<Output<"hint"> & { text: string }>();
  const [choice, setChoice] = useState<string>();
  // Until the next hint arrives, keep the completions that still match.
  const isFresh = hint?.text === text;
  const completions =
    hint?.completions.filter((one) => isFresh || one.includes(text)) ?? [];
  const chosen = choice === undefined ? -1 : completions.indexOf(choice);

  useLayoutEffect(() => {
    box.current!.focus({ preventScroll: true });
    box.current!.setSelectionRange(isSelected ? 0 : text.length, text.length);
  }, []);
  useEffect(() => {
    const input = { view: state.view, range: cursorRange(), text };
    const timer = setTimeout(
      () =>
        call("hint", input).then((hint) => setHint({ ...hint, text }), report),
      TYPING_PAUSE,
    );
    return () => clearTimeout(timer);
  }, [text]);

  function finish(rows: number, columns: number, pick = chosen, fills = false) {
    const { row, column } = state.cursor;
    if (pick in completions) state.draft = { text: completions[pick] };
    if (fills) finishDraft(undefined, selection());
    else finishDraft({ row: row + rows, column: column + columns });
    focusSheet();
  }

  function onKeyDown(event: KeyboardEvent): void {
    const { key, shiftKey, ctrlKey, metaKey } = event;
    const way = { ArrowDown: 1, ArrowUp: -1 }[key];
    if (event.isComposing) return;
    if (key === "Escape") cancelDraft();
    else if (key === "Tab") finish(0, shiftKey ? -1 : 1);
    else if (key === "Enter" && !shiftKey) {
      finish(1, 0, chosen, ctrlKey || metaKey);
    } else if (way && completions.length > 0) {
      setChoice(completions[Math.min(chosen + way, completions.length - 1)]);
    } else if (way && !text.includes("\n")) finish(way, 0);
    else return;
    event.preventDefault();
  }

  const reason = error ?? hint?.misfit?.replace(/^./, (c) => c.toUpperCase());
  return h(
    "div",
    {
      class: classes("cell-editor", reason && "invalid"),
      style: { left: px(left), top: px(top), minWidth: px(width) },
    },
    h("textarea", {
      ref: box,
      value: text,
      spellcheck: false,
      rows: Math.min(text.split("\n").length, 8),
      "aria-label": "New value",
      "aria-invalid": !!reason,
      "aria-activedescendant": chosen >= 0 ? `completion-${chosen}` : undefined,
      onKeyDown,
      onInput(event: Event) {
        setChoice(undefined);
        update({ draft: { text: valueOf(event) } });
      },
      // Switching to another window leaves the text as it is.
      onBlur: () => document.hasFocus() && finishDraft(),
    }),
    reason && h("p", { role: "alert" }, reason),
    completions.length > 0 && h(
      "ul",
      { role: "listbox", "aria-label": "Completions" },
      completions.map((completion, at) =>
        h("li", {
          id: `completion-${at}`,
          role: "option",
          "aria-selected": at === chosen,
          onMouseDown(event: MouseEvent) {
            event.preventDefault();
            finish(0, 0, at);
          },
        }, completion)
      ),
    ),
  );
}
