// The panel on the right, which describes the node under the cursor.
import type { Detail } from "../../protocol.ts";
import { perform } from "../commands.ts";
import {
  breakable,
  button,
  choice,
  field,
  placeholder,
  valueOf,
} from "../controls.ts";
import { enter } from "../navigation.ts";
import { type Children, h } from "../preact.ts";
import { cursorRange, isEditable, state, update } from "../state.ts";
import { counted, timeText } from "../text.ts";

function set(text: string, type?: string): void {
  perform({ kind: "set", text, type }, cursorRange());
}

/** The text to read when a value is changed to another type. */
function textAs(type: string, { type: old, text = "" }: Detail): string {
  if (old === "quantity" && type !== "str") return text.split(" ")[0];
  if (old !== "null") return text;
  const today = new Date().toISOString();
  const blanks = { str: "", hash: "", bool: "false", datetime: today };
  return { ...blanks, date: today.slice(0, 10) }[type] ?? "0";
}

function controls(detail: Detail, text: string): Children {
  const { type, choices } = detail;
  const disabled = !isEditable();
  const [number, ...unit] = text.split(" ");
  return [
    choices.length > 0
      ? field(
        "Value",
        choice(text, [...new Set([...choices, text])], set, disabled),
      )
      : h(
        "p",
        { class: "value" },
        text || h("span", { class: "faint" }, "empty"),
      ),
    type === "quantity" && field(
      "Unit",
      h("input", {
        key: `${detail.path} ${text}`,
        defaultValue: unit.join(" "),
        disabled,
        // On blur the cursor may have moved, so only Enter stores it.
        onKeyDown: (event: KeyboardEvent) =>
          event.key === "Enter" && set(`${number} ${valueOf(event)}`, type),
        onBlur: (event: Event) =>
          (event.target as HTMLInputElement).value = unit.join(" "),
        title: "Press Enter to store it. The number is not converted",
      }),
    ),
    field(
      "Type",
      choice(
        type,
        state.workspace!.types,
        (to) => set(textAs(to, detail), to),
        disabled,
      ),
    ),
  ];
}

function difference({ mark, other }: Detail): Children {
  const isPast = state.view.commit !== undefined;
  const text = other === undefined
    ? isPast ? "Not in the latest" : "Added"
    : [isPast ? "Latest: " : "Was ", h("code", null, other)];
  return mark && h(
    "div",
    { class: `note spread ${mark}` },
    h("span", null, text),
    isEditable() && other !== undefined &&
      button("Reset", () => perform({ kind: "reset" }, cursorRange()), {
        title: "Alt+R",
      }),
  );
}

function about(detail: Detail): Children {
  const { path, title, description, bounds, text, length, address } = detail;
  const fact = (name: string, value: Children) =>
    value &&
    h("div", { class: "field" }, h("span", null, name), h("span", null, value));
  return [
    h("h2", null, title ?? "Selection"),
    h("code", { class: "path" }, breakable(path || "the root")),
    text === undefined
      ? fact("Type", `${detail.type} of ${counted(length!, "item")}`)
      : controls(detail, text),
    fact("Class", detail.className),
    fact("Bounds", bounds.join(", ")),
    fact("Updated", timeText(detail.time)),
    difference(detail),
    detail.problems.map(({ level, message }) =>
      h("p", { class: `note ${level}` }, breakable(message))
    ),
    description && h("p", null, description),
    h(
      "div",
      { class: "buttons" },
      detail.isTable &&
        button("Open as a grid", () => enter(address, "grid"), {
          title: "Alt+G",
        }),
      state.status?.head &&
        button("Plot over time", () => update({ dialog: "plot" })),
    ),
  ];
}

export function inspector(): Children {
  return h(
    "aside",
    { class: "inspector", "aria-label": "Selection", tabIndex: 0 },
    state.detail ? about(state.detail) : placeholder("No value is selected"),
  );
}
