import type { Command } from "../command.ts";

export default {
  summary: "",
  args: {},
  flags: [],
  examples: ["paramkit edit"],
  run() {},
} satisfies Command;
