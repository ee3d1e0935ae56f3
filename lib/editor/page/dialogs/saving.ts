// The dialogs for saving, exporting, and resolving conflicts.
import type { Changes, Problem } from "../../protocol.ts";
import { button, choice, field, textBox } from "../controls.ts";
import { refresh, reveal } from "../navigation.ts";
import { type Children, h, useEffect, useState } from "../preact.ts";
import { call, report } from "../server.ts";
import { notify, state } from "../state.ts";
import { changeTable, closeDialog, Dialog, table } from "./dialog.ts";

function problemList(problems: Problem[]): Children {
  return problems.length > 0 && h(
    "ul",
    { class: "problems" },
    problems.map(({ level, message, address }) =>
      h(
        "li",
        { class: `note spread ${level}` },
        h("span", null, message),
        address && state.view.commit === undefined && button("Show", () => {
          closeDialog();
          reveal(address).catch(report);
        }),
      )
    ),
  );
}

export function Problems(): Children {
  const { problems } = state.status!;
  return h(Dialog, { title: "Problems", isWide: true }, problemList(problems));
}

export function Review(): Children {
  const { head, problems, name } = state.status!;
  const [changes, setChanges] = useState<Changes>();
  const [remarks, setRemarks] = useState<Problem[]>([]);
  const [message, setMessage] = useState("");
  const remark = (level: Problem["level"]) => (message: string) =>
    setRemarks((all) => [...all, { level, message }]);
  useEffect(() => {
    call("review", {}, remark("warn"))
      .then(setChanges, (error) => remark("error")(error.message))
      .then(() => refresh()).catch(report);
  }, []);
  const all = [...remarks, ...problems];
  const isStopped = all.some(({ level }) => level === "error");
  async function run(): Promise<void> {
    try {
      notify("done", await call("save", { message }));
    } finally {
      await refresh();
    }
  }
  const label = head ? "Commit" : "Save";
  return h(
    Dialog,
    {
      title: `${label} ${head ? "to " : ""}${name}`,
      isWide: true,
      submit: { label, run, disabled: isStopped || !changes },
    },
    (changes || !isStopped) && changeTable(changes),
    problemList(all),
    isStopped &&
      h("p", null, "Nothing can be written until the errors are fixed."),
    head && field(
      "Message",
      textBox(message, setMessage, { autofocus: true, required: true }),
    ),
  );
}

export function Conflicts(): Children {
  const { conflicts, name } = state.status!;
  const keep = (keep: "mine" | "theirs") => async () => {
    await call("resolve", { keep }).then(() => refresh()).catch(report);
    if (state.status!.conflicts.length === 0) closeDialog();
  };
  return h(
    Dialog,
    {
      title: `${name} was changed outside the editor`,
      isWide: true,
      buttons: [
        button("Take theirs", keep("theirs")),
        button("Keep mine", keep("mine")),
      ],
    },
    h(
      "p",
      null,
      "Both sides changed these. All other changes are kept, whichever you choose.",
    ),
    table(
      ["Path", "Was", "Theirs", "Mine"],
      conflicts.map((
        { path, base, theirs, mine },
      ) => [path, base, theirs, mine]),
    ),
  );
}

export function Export(): Children {
  const [as, setAs] = useState("script");
  const kinds = state.status!.patches
    .map((
      extension,
    ): [string, string] => [extension, `a patch (${extension})`]);
  async function run(): Promise<void> {
    const { name, base64 } = await call("export", { as });
    const bytes = Uint8Array.from(atob(base64), (char) => char.charCodeAt(0));
    const href = URL.createObjectURL(new Blob([bytes]));
    Object.assign(document.createElement("a"), { href, download: name })
      .click();
  }
  return h(
    Dialog,
    { title: "Export the unsaved edits", submit: { label: "Download", run } },
    field(
      "As",
      choice(as, [["script", "a mod script (mod.ts)"], ...kinds], setAs),
    ),
    h(
      "p",
      { class: "faint" },
      `paramkit ${as === "script" ? "run" : "patch"} makes the same edits in ` +
        "another version of the file.",
    ),
  );
}
