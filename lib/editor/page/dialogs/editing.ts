// The dialogs for edits that need more input than a selection.
import { cursorParent, cursorRow, edit } from "../commands.ts";
import { choice, field, textBox } from "../controls.ts";
import { setOpen } from "../navigation.ts";
import { type Children, h, useState } from "../preact.ts";
import { state } from "../state.ts";
import { Dialog } from "./dialog.ts";

export function Add(): Children {
  const { detail, workspace, view } = state;
  const isContainer = detail && detail.text === undefined;
  const [place, setPlace] = useState(
    isContainer
      ? "inside"
      : view.mode === "grid" && cursorRow()
      ? "row"
      : "beside",
  );
  const [key, setKey] = useState("");
  const [type, setType] = useState(
    detail && !isContainer ? detail.type : "f64",
  );
  const [text, setText] = useState("");
  const isInside = place === "inside";
  const row = cursorRow();
  const isInRow = place === "row";
  const to = isInside
    ? detail!.address
    : isInRow
    ? row!.address
    : cursorParent();
  const needsKey = isInside
    ? detail!.type === "struct"
    : isInRow || (row?.hasKey ?? state.sheet!.isStruct);
  const places: [string, string][] = [["beside", "after the last row"]];
  if (view.mode === "grid" && row) places.push(["row", "to this row"]);
  if (isContainer) places.push(["inside", `inside this ${detail.type}`]);
  async function run(): Promise<void> {
    await edit({ kind: "add", to, key, type, text });
    if (isInside) setOpen(to, true);
  }
  return h(
    Dialog,
    { title: "Add a value", submit: { label: "Add", run } },
    places.length > 1 && field("Where", choice(place, places, setPlace)),
    needsKey && field("Key", textBox(key, setKey, { autofocus: true })),
    field("Type", choice(type, workspace!.types, setType)),
    !/^(list|struct|null)$/.test(type) &&
      field("Value", textBox(text, setText, { autofocus: true })),
    view.mode === "grid" && place === "beside" &&
      h("p", { class: "faint" }, "For a row like the others, use Duplicate."),
  );
}

export function Duplicate(): Children {
  const [key, setKey] = useState(`${cursorRow()?.label}_copy`);
  const run = () => edit({ kind: "duplicate", key });
  return h(
    Dialog,
    { title: "Duplicate", submit: { label: "Duplicate", run } },
    field("New key", textBox(key, setKey, { autofocus: true })),
  );
}

export function Calculate(): Children {
  const [kind, setKind] = useState("scale");
  const [by, setBy] = useState("");
  const [isRounded, setIsRounded] = useState(false);
  const run = () => edit({ kind: kind as "scale" | "shift", by, isRounded });
  return h(
    Dialog,
    {
      title: "Scale or shift the selected numbers",
      submit: { label: "Apply", run },
    },
    field(
      "How",
      choice(kind, [["scale", "multiply by"], ["shift", "add"]], setKind),
    ),
    field("Amount", textBox(by, setBy, { autofocus: true, required: true })),
    h(
      "label",
      null,
      h("input", {
        type: "checkbox",
        checked: isRounded,
        onChange: () => setIsRounded(!isRounded),
      }),
      " Round where the type holds whole numbers",
    ),
  );
}
