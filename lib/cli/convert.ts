import { save } from "../io/load_save.ts";
import { fill } from "../tree/mod.ts";
import type { Command } from "./command.ts";
import { readTree } from "./input.ts";
import { INPUT_FLAGS, type SharedFlags } from "./shared_flags.ts";
import { warn } from "./terminal.ts";

interface ConvertFlags extends SharedFlags {
  at?: string;
  like?: string;
  to?: string;
}

export default {
  summary: "Write a file in another format",
  args: { "<in>": "a parameter file, or DB@ID", "<out>": "the file to write" },
  flags: [
    {
      spec: "--at <path>",
      help: "convert only this part; with --like, put the input there",
    },
    { spec: "--like <original>", help: "take the types from this file" },
    {
      spec: "--to <name>",
      help: "the output's format, if its name does not tell",
    },
    ...INPUT_FLAGS,
  ],
  examples: [
    "paramkit convert vl.prc vl.json",
    "paramkit convert vl.json new/vl.prc --like vl.prc",
    "paramkit convert fighter_param.prc table.csv --at fighter_param_table",
  ],
  async run([input, output], flags) {
    let tree = await readTree(input, flags);
    if (flags.like !== undefined) {
      const original = await readTree(flags.like, {});
      fill(original.at(flags.at ?? ""), tree);
      tree = original;
    } else tree = tree.at(flags.at ?? "");
    await save(tree, output, { format: flags.to, onWarning: warn });
  },
} satisfies Command<ConvertFlags>;
