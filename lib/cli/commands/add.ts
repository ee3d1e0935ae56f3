import { addAt } from "../../fill/edits/add.ts";
import { nameOf } from "../../tree/mod.ts";
import { withAdvice } from "../advice.ts";
import { type Command, UsageError } from "../command.ts";
import {
  EDIT_FLAGS,
  editAt,
  type EditFlags,
  editWrites,
  FROM,
  readSource,
  TEXT_OPTIONS,
  TYPE,
} from "../edit_file.ts";
import { counted } from "../print/terminal.ts";

export default {
  summary: "Add a key, or an item to a list",
  details:
    "The value takes the type, unit and class of its neighbours; a list or a " +
    "struct is JSON. A path to a list appends, and one that ends in an index inserts there.",
  args: {
    "<file>": "a parameter file, or a database with -m",
    "<path>": "the new key, the list, or the new item's position",
    "[value]": "the new value; with --copy, JSON of the members to change",
  },
  flags: [
    { spec: "--copy <path>", help: "add a copy of what is at this path" },
    FROM,
    TYPE,
    ...EDIT_FLAGS,
  ],
  examples: [
    "paramkit add settings.json sweep.steps 200",
    `paramkit add racers.prc racer_table --copy 'racer_table[0]' '{"racer_kind": "racer_kind_owl"}'`,
    "paramkit add racers.prc 'racer_table[*].luck' 1 --type u8",
  ],
  writes: editWrites,
  async run([file, path, text], flags) {
    const { base, copy, type } = flags;
    if (
      (text === undefined && copy === undefined) === (flags.from === undefined)
    ) {
      throw new UsageError(
        "Cannot add: give a value, --copy PATH or --from FILE. Only a value and --copy go together",
      );
    }
    if (type && (copy ?? flags.from) !== undefined) {
      throw new UsageError(
        "Cannot add: --type goes with a value, not --copy or --from",
      );
    }
    const from = await readSource(flags);
    await editAt(file, path, flags, async (root) => {
      const { added, skipped } = await withAdvice(
        { file, base, value: text },
        () =>
          addAt(root, path, { text, copy, from }, { ...TEXT_OPTIONS, type }),
      );
      const what = added.length === 1
        ? nameOf(added[0])
        : counted(added.length, "value");
      const rest = skipped > 0
        ? `, and kept the ${counted(skipped, "value")} already there`
        : "";
      return (where) => `Added ${what} to ${where}${rest}`;
    });
  },
} satisfies Command<EditFlags & { copy?: string }>;
