import type { Command } from "../command.ts";

export default {
  summary: "",
  args: {},
  flags: [],
  examples: ["paramkit find"],
  run() {},
} satisfies Command;
