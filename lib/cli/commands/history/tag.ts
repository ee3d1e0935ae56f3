import { mustFind } from "../../../history/commits.ts";
import type { History } from "../../../history/history.ts";
import {
  addTag,
  deleteTag,
  tagsOf,
  tagStoreOf,
} from "../../../history/names/tags.ts";
import { openStore } from "../../../history/open.ts";
import type { CommitRef } from "../../../history/options.ts";
import { type Command, UsageError } from "../../command.ts";
import { changeHistory } from "../../commit_edit.ts";
import { JSON_OUTPUT, PLUGIN } from "../../flags/shared.ts";
import { commitLines } from "../../print/history_table.ts";
import { printJson } from "../../print/json_output.ts";
import { printLines, say } from "../../print/terminal.ts";
import { outputs } from "../../writes.ts";
import { existingHistory } from "./hints.ts";

function entryAt(history: History, name: CommitRef | undefined) {
  return mustFind(history, name, (id) => history.entry(id));
}

/** The tags with their commits, or only those of one commit. */
async function listed(history: History, only: CommitRef | undefined) {
  tagStoreOf(history, "list the tags");
  const wanted = only === undefined ? only : (await entryAt(history, only)).id;
  const tags = [...await tagsOf(history)]
    .filter(([, id]) => id === (wanted ?? id));
  return await Array.fromAsync(
    tags,
    async ([name, id]) => ({ name, ...await entryAt(history, id) }),
  );
}

export default {
  summary: "Name a commit, or list the names",
  details: "You can then write DB@NAME in place of DB@ID. " +
    "A name cannot look like an id, a date or a file's name.",
  args: {
    "<db>": "DB@ID, or DB for the latest commit",
    "[name]": "the tag; without one, the tags are listed",
  },
  flags: [
    { spec: "--move", help: "move the tag here if another commit has it" },
    { spec: "-d, --delete", help: "remove the tag, and leave its commit" },
    JSON_OUTPUT,
    PLUGIN,
  ],
  examples: ["paramkit tag lab.db@12 cooldown-3", "paramkit tag lab.db"],
  writes: ([database]) => ({ histories: [database] }),
  async run([database, name], flags) {
    const { location, id } = await existingHistory(database, name);
    if (name === undefined && (flags.move || flags.delete)) {
      throw new UsageError("Cannot change a tag: give its name");
    }
    if (flags.delete && (flags.move || id !== undefined)) {
      throw new UsageError("Cannot delete a tag: expected DB NAME --delete");
    }
    if (name === undefined) {
      const history = await openStore(location, { readOnly: true });
      const tags = await listed(history, id);
      if (flags.json) return printJson(tags);
      if (tags.length === 0) return say("No tags");
      return printLines(commitLines(tags, tags.map(({ name }) => name)));
    }
    await changeHistory(location, async (history) => {
      outputs().begin();
      const at = flags.delete
        ? await deleteTag(history, name)
        : (await entryAt(history, id)).id;
      if (!flags.delete) await addTag(history, name, at, flags.move);
      const commit = `${history.name}@${at}`;
      if (flags.json) printJson({ name, id: at });
      else if (flags.delete) say(`Removed the tag ${name} from ${commit}`);
      else say(`Tagged ${commit} as ${name}`);
    });
  },
} satisfies Command<{ move?: boolean; delete?: boolean; json?: boolean }>;
