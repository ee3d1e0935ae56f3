import type { Command } from "../command.ts";

export default {
  summary: "",
  args: {},
  flags: [],
  examples: ["paramkit add"],
  run() {},
} satisfies Command;
