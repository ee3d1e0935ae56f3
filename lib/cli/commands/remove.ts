import type { Command } from "../command.ts";

export default {
  summary: "",
  args: {},
  flags: [],
  examples: ["paramkit remove"],
  run() {},
} satisfies Command;
