import { type Command, UsageError } from "./command.ts";

export default {
  summary: "Not built yet",
  args: {},
  flags: [],
  examples: [],
  run() {
    throw new UsageError("The run command is not built yet");
  },
} satisfies Command;
