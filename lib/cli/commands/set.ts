import { setAt } from "../../fill/edits/set.ts";
import { type Param, PathError } from "../../tree/mod.ts";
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
import { KEY } from "../flags/diff.ts";
import { counted } from "../print/terminal.ts";
import { describeFill, ROW_ORDER } from "./convert/file.ts";

interface SetFlags extends EditFlags {
  key?: string;
  rowOrder?: "keep" | "table";
}

/** Whether text is a path that leads somewhere in a tree. */
function isPathIn(root: Param, text: string): boolean {
  try {
    return root.select(text).length > 0;
  } catch (error) {
    if (error instanceof PathError) return false;
    throw error;
  }
}

export default {
  summary: "Change the values at a path",
  details:
    "The value is read as the type that is there; for a list or a struct, as JSON. " +
    "A path with [*] or a filter sets every match.",
  args: {
    "<file>": "a parameter file, or a database with -m",
    "<path>": "what to change",
    "[value]": "the new value",
  },
  flags: [FROM, TYPE, KEY, ROW_ORDER, ...EDIT_FLAGS],
  examples: [
    "paramkit set fighter_param.prc 'fighter_param_table[33].jump_count_max' 8",
    "paramkit set fighter_param.prc fighter_param_table --from table.csv -o out.prc",
    `paramkit set lab.db 'qubits[name=q0].frequency' 5.1 -m "Retune q0"`,
  ],
  writes: (args, flags) => editWrites(args, flags, args[1]),
  async run([file, path, value], flags) {
    if ((value === undefined) === (flags.from === undefined)) {
      throw new UsageError(
        'Cannot set: give either a value or --from FILE. To take something out, use "paramkit remove"',
      );
    }
    if (flags.from !== undefined && flags.type) {
      throw new UsageError("Cannot set: --type goes with a value, not --from");
    }
    const source = await readSource(flags) ?? value;
    const { base, type, key, rowOrder } = flags;
    const options = { ...TEXT_OPTIONS, type, key, rowOrder };
    await editAt(file, path, flags, async (root) => {
      const done = await withAdvice(
        { file, base, value },
        () => setAt(root, path, source, options),
      ).catch((error) => {
        if (error instanceof PathError && value && isPathIn(root, value)) {
          error.message = error.message.replace(
            /(\. To add it, .*)?$/,
            ". The path comes before the value",
          );
        }
        throw error;
      });
      return (where) =>
        typeof done === "number"
          ? `Set ${counted(done, "value")} in ${where}`
          : `Set ${path || "the root"} in ${where}: ${describeFill(done)}`;
    });
  },
} satisfies Command<SetFlags>;
