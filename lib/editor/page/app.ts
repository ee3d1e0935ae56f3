import { button, placeholder } from "./controls.ts";
import { Add, Calculate, Duplicate } from "./dialogs/editing.ts";
import { Compare, Plot } from "./dialogs/history.ts";
import { Keys } from "./dialogs/keys.ts";
import { Conflicts, Export, Problems, Review } from "./dialogs/saving.ts";
import { actionBar, placeBar, statusBar, topBar } from "./panels/bars.ts";
import { inspector } from "./panels/inspector.ts";
import { commitList, Files } from "./panels/sidebar.ts";
import { type Children, Fragment, h } from "./preact.ts";
import { OFFLINE } from "./server.ts";
import { SheetView } from "./sheet/sheet.ts";
import { type DialogName, dismiss, state, update } from "./state.ts";
import { counted } from "./text.ts";

const DIALOGS: Record<DialogName, () => Children> = {
  add: Add,
  duplicate: Duplicate,
  calculate: Calculate,
  review: Review,
  export: Export,
  conflicts: Conflicts,
  problems: Problems,
  compare: Compare,
  plot: Plot,
  keys: Keys,
};

function banner(): Children {
  const { isOffline, status } = state;
  const show = (...content: Children[]) =>
    h("div", { class: "note error spread banner", role: "alert" }, ...content);
  if (isOffline) return show(`${OFFLINE}.`);
  if (status?.readError) {
    return show(`${status.readError}. Your edits are kept.`);
  }
  return !!status?.conflicts.length && show(
    `An outside change has ${
      counted(status.conflicts.length, "conflict")
    } with your edits.`,
    button("Resolve…", () => update({ dialog: "conflicts" })),
  );
}

function content(): Children {
  const { failure, workspace, sheet, status, view } = state;
  if (failure) return placeholder("This cannot be shown", failure);
  if (workspace?.files.length === 0) {
    return placeholder(
      "This folder has no parameter files",
      "For a format of your own, start the editor with --plugin.",
    );
  }
  return [
    status && placeBar(),
    status && actionBar(),
    sheet
      ? h(SheetView, { sheet, key: `${view.mode} ${view.at}` })
      : placeholder("Loading…"),
  ];
}

function notices(): Children {
  return h(
    "div",
    { class: "notices", role: "log", "aria-label": "Messages" },
    state.notices.map((notice) =>
      h(
        "div",
        { class: `note spread ${notice.kind}`, key: notice.text },
        h("span", null, notice.text),
        button("×", () => dismiss(notice), { "aria-label": "Dismiss" }),
      )
    ),
  );
}

export function app(): Children {
  const { workspace, commits, dialog, status } = state;
  return h(
    Fragment,
    null,
    topBar(),
    h(
      "div",
      { class: "middle" },
      workspace?.isFolder && h(Files, { files: workspace.files }),
      commits && commitList(commits),
      h("main", null, banner(), content(), notices()),
      status && inspector(),
    ),
    statusBar(),
    dialog && h(DIALOGS[dialog], { key: dialog }),
  );
}
