/**
 * Runs a mod in the sandbox from a program, such as a mod manager or a test.
 *
 * @module
 */
export { ScriptError } from "../sandbox/frames.ts";
export { runMod } from "./run_mod.ts";
export type {
  ConsentRequest,
  RunChange,
  RunCommit,
  RunFile,
  RunOptions,
  RunPermissions,
  RunRecord,
  RunResult,
} from "./types.ts";
