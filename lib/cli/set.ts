import { decode } from "../io/coding.ts";
import { save } from "../io/load_save.ts";
import {
  describe,
  fill,
  isContainer,
  makeScalar,
  Misfit,
  type Param,
  parsePath,
  parseValue,
  readValue,
  refuse,
  SCALAR_TYPES,
  type ScalarType,
  selectAll,
} from "../tree/mod.ts";
import { type Command, UsageError } from "./command.ts";
import { readTree } from "./input.ts";
import { INPUT_FLAGS, type SharedFlags } from "./shared_flags.ts";
import { counted, say, warn } from "./terminal.ts";

interface SetFlags extends SharedFlags {
  from?: string;
  out?: string;
  type?: ScalarType;
}

async function setFromText(
  node: Param,
  text: string,
  type?: ScalarType,
): Promise<void> {
  if (type) node.become(makeScalar(type, parseValue(type, text)));
  else if (isContainer(node) || node.type === "null") {
    fill(node, await decode(text, { format: "json", file: "the value" }));
  } else {
    const value = readValue(node.type as ScalarType, text);
    if (value instanceof Misfit) {
      const shown = /^[\w.+-]+$/.test(text) ? text : describe(text);
      const hint = node.type === "int"
        ? ". To change its type, add --type"
        : "";
      throw refuse(node, "set", value.reason + hint, ` to ${shown}`);
    }
    node.value = value;
  }
}

export default {
  summary: "Change the values at a path",
  details:
    "The value is read as the type that is there; for a list or a struct, as JSON. " +
    "A path with [*] or a filter sets every match.",
  args: {
    "<file>": "a parameter file",
    "<path>": "what to change",
    "[value]": "the new value",
  },
  flags: [
    {
      spec: "--from <file>",
      help: "take the new value from a file, such as a table",
    },
    {
      spec: "-o, --out <file>",
      help: "write here, and leave the input as it is",
    },
    {
      spec: "--type <type>",
      help: "change the type as well",
      choices: SCALAR_TYPES,
    },
    ...INPUT_FLAGS,
  ],
  examples: [
    "paramkit set fighter_param.prc 'fighter_param_table[33].jump_count_max' 8",
    "paramkit set fighter_param.prc fighter_param_table --from table.csv -o out.prc",
  ],
  async run([file, path, value], flags) {
    if ((value === undefined) === (flags.from === undefined)) {
      throw new UsageError("Cannot set: give either a value or --from FILE");
    }
    const root = await readTree(file, flags);
    const isWide = parsePath(path).some((step) =>
      step.kind === "all" || step.kind === "filter"
    );
    const nodes = isWide ? selectAll(root, path, true) : [root.at(path)];
    const source = flags.from &&
      await readTree(flags.from, { ...flags, format: undefined });
    for (const node of nodes) {
      if (source) fill(node, source);
      else await setFromText(node, value, flags.type);
    }
    const out = flags.out ?? file;
    await save(root, out, {
      format: flags.out ? undefined : flags.format,
      onWarning: warn,
    });
    say(`Set ${counted(nodes.length, "value")} in ${out}`);
  },
} satisfies Command<SetFlags>;
