import { mustFind } from "../../../history/commits.ts";
import { restore } from "../../../history/edit/restore.ts";
import { entryOf } from "../../../history/history.ts";
import { changesNothing } from "../../../history/losses.ts";
import { type Command, UsageError } from "../../command.ts";
import { changeHistory } from "../../commit_edit.ts";
import { JSON_OUTPUT, LABELS, PLUGIN } from "../../flags/shared.ts";
import { printJson } from "../../print/json_output.ts";
import { say, warn } from "../../print/terminal.ts";
import { readRules, RULES } from "../../rules.ts";
import { enforceOnCommit } from "./commit_checks.ts";
import { existingHistory } from "./hints.ts";

class Unchanged extends Error {}

export default {
  summary: "Bring back an earlier commit, or one part of it, as a new commit",
  details: "With a path, all else stays as the latest commit has it.",
  args: {
    "<db>": "DB@ID, the commit to take from",
    "[path]": "the part to bring back, as it was in that commit",
  },
  flags: [
    {
      spec: "-m, --message <text>",
      help: "the new commit's message",
      required: true,
    },
    RULES,
    JSON_OUTPUT,
    LABELS,
    PLUGIN,
  ],
  examples: [
    'paramkit restore lab.db@-1 -m "Undo"',
    `paramkit restore lab.db@2026-03-02 'qubits[name=q0]' -m "Monday's q0"`,
  ],
  writes: ([database]) => ({ histories: [database] }),
  async run([database, path], flags) {
    const { location, id } = await existingHistory(database, path);
    const rules = await readRules(flags.rules);
    await changeHistory(location, async (history) => {
      if (id === undefined) {
        throw new UsageError("Cannot restore: name a commit, such as DB@-1");
      }
      const from = (await mustFind(history, id, (id) => history.entry(id))).id;
      let entry;
      try {
        entry = await restore(history, flags.message, from, path, {
          onWarning: warn,
          check(next, latest) {
            if (latest && changesNothing(next, latest)) {
              entry = entryOf(latest);
              throw new Unchanged();
            }
            if (rules) enforceOnCommit(rules, next, latest, history.name);
          },
        });
      } catch (error) {
        if (!(error instanceof Unchanged)) throw error;
        say(`Nothing changed, so ${history.name} has no new commit`);
        return flags.json ? printJson({ ...entry! }) : undefined;
      }
      if (flags.json) return printJson({ ...entry });
      const what = `${path ? `${path} from ` : ""}commit ${from}`;
      say(`Restored ${what} as ${history.name}@${entry.id}`);
    });
  },
} satisfies Command<{ message: string; rules?: string; json?: boolean }>;
