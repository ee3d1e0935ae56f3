// The files of a folder, or the commits of a history.
import type { Output, Workspace } from "../../protocol.ts";
import { button, classes, textBox } from "../controls.ts";
import { changeView, loadCommits, openFile } from "../navigation.ts";
import { type Children, h, useState } from "../preact.ts";
import { report } from "../server.ts";
import { state, update } from "../state.ts";
import { counted, timeText } from "../text.ts";

const MOST_FILES = 300;

function item(
  title: string,
  note: string,
  isCurrent: boolean,
  onClick: () => unknown,
  isEdited = false,
): Children {
  const label = [
    h("span", { class: classes(isEdited && "dot") }, title),
    note && h("small", null, note),
  ];
  return h(
    "li",
    null,
    button(label, onClick, { "aria-current": isCurrent, title }),
  );
}

export function Files({ files }: Pick<Workspace, "files">): Children {
  const [filter, setFilter] = useState("");
  const found = files.filter(({ name }) =>
    name.toLowerCase().includes(filter.toLowerCase())
  );
  return h(
    "nav",
    { class: "sidebar", "aria-label": "Files" },
    h("h2", null, counted(files.length, "file")),
    files.length > 12 &&
      textBox(filter, setFilter, { placeholder: "Find a file" }),
    h(
      "ul",
      null,
      found.slice(0, MOST_FILES).map(({ name, isEdited }) => {
        const [, folder = "", own] = /^(?:(.*)[\\/])?(.*)$/s.exec(name)!;
        return item(
          own,
          folder,
          name === state.file,
          () => openFile(name),
          isEdited,
        );
      }),
    ),
    found.length > MOST_FILES &&
      h("p", { class: "faint" }, `and ${found.length - MOST_FILES} more`),
  );
}

export function commitList({ count, latest }: Output<"commits">): Children {
  const { view, status, commitCount } = state;
  const show = (commit?: number) => () => changeView({ commit });
  return h(
    "nav",
    { class: "sidebar", "aria-label": "Commits" },
    h(
      "div",
      { class: "spread" },
      h("h2", null, counted(count, "commit")),
      button("Compare…", () => update({ dialog: "compare" }), {
        disabled: count < 2,
      }),
    ),
    h(
      "ul",
      null,
      item(
        "Latest",
        "Follows new commits",
        view.commit === undefined,
        show(),
        !!status?.changeCount,
      ),
      latest.map(({ id, message, time }) =>
        item(message, `${id} · ${timeText(time)}`, view.commit === id, show(id))
      ),
    ),
    count > latest.length &&
      button("Show older", () => loadCommits(commitCount * 3).catch(report)),
  );
}
