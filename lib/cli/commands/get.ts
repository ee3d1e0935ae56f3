import {
  isContainer,
  type Param,
  quote,
  selectAll,
  shownText,
} from "../../tree/mod.ts";
import { withAdvice } from "../advice.ts";
import type { Command } from "../command.ts";
import { readTree } from "../input.ts";
import { printJson, shownJson } from "../print/json_output.ts";
import {
  BASE,
  INPUT_FLAGS,
  JSON_OUTPUT,
  type SharedFlags,
} from "../flags/shared.ts";
import { printLines } from "../print/terminal.ts";

/** A value on one line: a scalar bare, and a container as compact JSON. */
function line(node: Param): string {
  if (isContainer(node)) return shownJson(node);
  const text = shownText(node);
  return /[^ -~\xa0-\uffff]/.test(text) ? quote(text) : text;
}

export default {
  summary: "Print the values at a path, one a line",
  args: { "<file>": "a parameter file, or DB@ID", "<path>": "where to look" },
  flags: [BASE, JSON_OUTPUT, ...INPUT_FLAGS],
  examples: [
    "paramkit get fighter_param.prc 'fighter_param_table[fighter_kind=fighter_kind_mario].weight'",
    "paramkit get fighter_param.prc 'fighter_param_table[*].weight' --json",
  ],
  async run([file, path], flags) {
    const { base } = flags;
    const root = await readTree(file, flags, base);
    const nodes = await withAdvice(
      { file, base },
      () => selectAll(root, path, true),
    );
    if (flags.json) printJson(nodes);
    else printLines(nodes.map(line));
  },
} satisfies Command<SharedFlags & { base?: string }>;
