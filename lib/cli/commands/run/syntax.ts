// The head start loads this before the rest of paramkit, so it imports little.
import { DEFAULT_LIMITS } from "../../../sandbox/limits.ts";
import type { Syntax } from "../../../startup/quick_parse.ts";
import {
  JSON_OUTPUT,
  LABELS,
  PLUGIN,
  type SharedFlags,
  STRICT,
} from "../../flags/shared.ts";

/** The values of the flags of `run`. */
export interface RunFlags extends SharedFlags {
  allowRead?: string[];
  allowWrite?: string[];
  allowNet?: string[];
  allowEnv?: string[];
  yes?: boolean;
  dryRun?: boolean;
  watch?: boolean;
  rules?: string;
  db?: string;
  timeout?: string;
  memory?: string;
  maxOutput?: string;
}

const grant = (kind: string, items: string, help: string) => ({
  spec: `--allow-${kind} <${items}>`,
  help,
  repeats: true,
});

export const SYNTAX: Syntax = {
  args: {
    "<script>": "a script, or a mod's folder with a paramkit.json",
    "[arg...]": "arguments for the script, which it finds in Deno.args",
  },
  passThrough: true,
  flags: [
    grant(
      "read",
      "paths",
      "files and folders it may read, with commas between (,, is a comma in a name)",
    ),
    grant("write", "paths", "files and folders it may save to"),
    grant("net", "hosts", "hosts it may reach, each as host or host:port"),
    grant("env", "names", "environment variables it may read"),
    { spec: "-y, --yes", help: "grant what the mod's paramkit.json asks for" },
    { spec: "--dry-run", help: "print what would change, and write nothing" },
    {
      spec: "--watch",
      help: "run again when the script or what it read changes",
    },
    { spec: "--rules <file>", help: "a rule file that the saves must pass" },
    { spec: "--db <db>", help: "commit the files before and after the run" },
    {
      spec: "--timeout <seconds>",
      help: `the time it may take (default: ${DEFAULT_LIMITS.timeout})`,
    },
    {
      spec: "--memory <mb>",
      help: `the memory it may hold (default: ${DEFAULT_LIMITS.memory})`,
    },
    {
      spec: "--max-output <mb>",
      help:
        `the size of all it may save (default: ${DEFAULT_LIMITS.maxOutput})`,
    },
    STRICT,
    JSON_OUTPUT,
    LABELS,
    PLUGIN,
  ],
};
