import { mustFind } from "../../../history/commits.ts";
import { restore } from "../../../history/edit/restore.ts";
import { type Command, UsageError } from "../../command.ts";
import { changeHistory } from "../../commit_edit.ts";
import { JSON_OUTPUT, LABELS, PLUGIN } from "../../flags/shared.ts";
import { splitId } from "../../input.ts";
import { printJson } from "../../print/json_output.ts";
import { say, warn } from "../../print/terminal.ts";

export default {
  summary: "Bring back an earlier commit, or one part of it, as a new commit",
  details: "With a path, all else stays as the latest commit has it.",
  args: {
    "<db>": "DB@ID, the commit to take from",
    "[path]": "the part to bring back, as it was in that commit",
  },
  flags: [
    { spec: "-m, --message <text>", help: "why", required: true },
    JSON_OUTPUT,
    LABELS,
    PLUGIN,
  ],
  examples: [
    'paramkit restore lab.db@-1 -m "Undo"',
    `paramkit restore lab.db@2026-03-02 'qubits[name=q0]' -m "Monday's q0"`,
  ],
  writes: ([database]) => ({ histories: [database] }),
  async run([database, path], { message, json }) {
    const { location, id } = splitId(database);
    await changeHistory(location, async (history) => {
      if (id === undefined) {
        throw new UsageError("Cannot restore: name a commit, such as DB@-1");
      }
      const from = (await mustFind(history, id, (id) => history.entry(id))).id;
      const options = { onWarning: warn };
      const entry = await restore(history, message, from, path, options);
      if (json) return printJson({ ...entry });
      const what = `${path ? `${path} from ` : ""}commit ${from}`;
      say(`Restored ${what} as ${history.name}@${entry.id}`);
    });
  },
} satisfies Command<{ message: string; json?: boolean }>;
