import { removeAt } from "../../fill/edits/remove.ts";
import { withAdvice } from "../advice.ts";
import type { Command } from "../command.ts";
import {
  EDIT_FLAGS,
  editAt,
  type EditFlags,
  editWrites,
} from "../edit_file.ts";
import { counted, warn } from "../print/terminal.ts";

export default {
  summary: "Remove the keys or items at a path",
  details: "A path with [*], ** or a filter removes every match.",
  args: {
    "<file>": "a parameter file, or a database with -m",
    "<path>": "what to remove",
  },
  flags: EDIT_FLAGS,
  examples: [
    "paramkit remove racers.prc 'racer_table[can_swim=false]' -o swimmers.prc",
    `paramkit remove lab.db '**.note' -m "Drop the notes"`,
  ],
  writes: editWrites,
  run: ([file, path], flags) =>
    editAt(file, path, flags, async (root) => {
      const count = await withAdvice({ file, base: flags.base }, () =>
        removeAt(root, path, warn));
      return (where) =>
        `Removed ${counted(count, "value")} from ${where}`;
    }),
} satisfies Command<EditFlags>;
