// The bars above and below the sheet.
import { duplicate, move, perform, step } from "../commands.ts";
import { button, choice, field, valueOf } from "../controls.ts";
import { changeView, enter, focusSheet, reveal } from "../navigation.ts";
import { type Children, h } from "../preact.ts";
import { report } from "../server.ts";
import {
  type DialogName,
  isEditable,
  selection,
  state,
  update,
} from "../state.ts";
import { counted } from "../text.ts";
import { Search } from "./search.ts";

const opens = (dialog: DialogName) => () => update({ dialog });

export const shortName = (name = ""): string => name.split(/[\\/]/).at(-1)!;

export function topBar(): Children {
  const { status, workspace, file } = state;
  const disabled = !status?.changeCount;
  return h(
    "header",
    { class: "bar top" },
    h("img", { src: "/icon.svg", alt: "paramkit", width: 20, height: 20 }),
    h(
      "h1",
      { title: status?.name },
      shortName(file ?? workspace?.name) || "paramkit",
    ),
    h(Search, { key: file }),
    workspace?.isReadOnly ? h("span", { class: "badge" }, "Read-only") : [
      button("Undo", () => step("undo"), {
        disabled: !status?.canUndo,
        title: "Ctrl+Z",
      }),
      button("Redo", () => step("redo"), {
        disabled: !status?.canRedo,
        title: "Ctrl+Y",
      }),
      button("Export…", opens("export"), { disabled }),
      button(status?.head ? "Commit…" : "Save…", opens("review"), {
        disabled,
        class: "primary",
        title: "Ctrl+S",
      }),
    ],
  );
}

export function placeBar(): Children {
  const { sheet, view, file } = state;
  const crumbs = [
    { label: shortName(file), address: [] },
    ...sheet?.trail ?? [],
  ];
  const mode = (label: string, name: "tree" | "grid") =>
    button(label, () => enter(view.at, name), {
      "aria-pressed": view.mode === name,
      disabled: name === "grid" && !sheet?.isTable,
    });
  return h(
    "div",
    { class: "bar" },
    h("div", { class: "switch" }, mode("Tree", "tree"), mode("Grid", "grid")),
    h(
      "nav",
      { class: "trail", "aria-label": "Place" },
      crumbs.map(({ label, address }, at) =>
        button(
          label,
          () =>
            at < crumbs.length - 1 &&
            reveal(address.length ? address : view.at.slice(0, 1)).catch(
              report,
            ),
          { "aria-current": at === crumbs.length - 1 },
        )
      ),
    ),
    view.mode === "grid" && h("input", {
      class: "filter",
      value: view.filter ?? "",
      placeholder: "Filter rows",
      title: "Words, or a test such as weight > 90",
      "aria-label": "Filter rows",
      onInput: (event: Event) =>
        changeView({ filter: valueOf(event) }, { ...state.cursor, row: 0 }),
      onKeyDown: ({ key }: KeyboardEvent) => key === "Enter" && focusSheet(),
    }),
  );
}

export function actionBar(): Children {
  const { view: { commit }, sheet, workspace } = state;
  const disabled = !sheet?.rowCount;
  const tool = (label: string, title: string, run: () => unknown) =>
    button(label, () => (focusSheet(), run()), { title, disabled });
  if (commit !== undefined) {
    const restore = (kind: "restore" | "restoreAll") => () => perform({ kind });
    return h(
      "div",
      { class: "bar tools past" },
      h(
        "span",
        null,
        `Commit ${commit}. Marks show what differs from the latest.`,
      ),
      !workspace?.isReadOnly && [
        tool(
          "Restore selection",
          "Copy these values into the latest, as unsaved edits",
          restore("restore"),
        ),
        button("Restore all", restore("restoreAll")),
      ],
    );
  }
  return isEditable() && h(
    "div",
    { class: "bar tools" },
    button("Add…", opens("add"), { title: "Alt+A" }),
    tool("Duplicate", "Ctrl+D", duplicate),
    tool("Remove", "Ctrl+Delete", () => perform({ kind: "remove" })),
    tool("Move up", "Alt+↑", () => move(-1).catch(report)),
    tool("Move down", "Alt+↓", () => move(1).catch(report)),
    tool("Scale or shift…", "Alt+M", opens("calculate")),
  );
}

export function statusBar(): Children {
  const { status, sheet, view, digits } = state;
  const { top, bottom, left, right } = selection();
  const selected = (bottom - top + 1) * (right - left + 1);
  const size = sheet && [
    counted(sheet.rowCount, "row"),
    view.mode === "grid" && counted(sheet.columns.length, "column"),
    selected > 1 && `${selected.toLocaleString("en")} selected`,
  ].filter(Boolean).join(" · ");
  const roundings = [2, 3, 4, 6].map((
    n,
  ): [string, string] => [`${n}`, `${n} digits`]);
  return h(
    "footer",
    { class: "bar bottom" },
    status?.changeCount
      ? button(counted(status.changeCount, "unsaved change"), opens("review"), {
        class: "changed",
      })
      : h("span", null, status && "No changes"),
    !!status?.problemCount &&
      button(counted(status.problemCount, "problem"), opens("problems"), {
        class: status.problems[0].level,
      }),
    h("span", { class: "grow" }, size),
    h(
      "span",
      { role: "status" },
      state.isBusy && h("span", { class: "busy" }, "Working…"),
    ),
    field(
      "Rounding",
      choice(
        `${digits}`,
        [["0", "off"], ...roundings],
        (n) => update({ digits: +n }),
      ),
    ),
    button("Keys", opens("keys")),
  );
}
