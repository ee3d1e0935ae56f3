// What passes between `runMod` and its thread.
import { HistoryError } from "../plugin/store.ts";
import { ScriptError } from "../sandbox/frames.ts";
import type { Limits } from "../sandbox/limits.ts";
import {
  FileError,
  FormatError,
  ParamError,
  PathError,
  PluginError,
  ValueError,
} from "../tree/mod.ts";
import { ValidationError } from "../validate/issue.ts";
import type { Settings } from "./options.ts";
import type { ConsentRequest, RunResult } from "./types.ts";
import { UsageError } from "./usage_error.ts";

export type ToThread =
  | { type: "start"; script: string; settings: Settings & Limits }
  | { type: "consent"; isGiven: boolean }
  | { type: "proceed" }
  | { type: "abort" };

export type FromThread =
  | { type: "stdout" | "stderr" | "warning"; text: string }
  | { type: "consent"; request: ConsentRequest }
  | { type: "ready" }
  | { type: "done"; report: Omit<RunResult, "stdout" | "stderr" | "warnings"> }
  | { type: "failed"; error: PackedError };

type PackedError = Partial<ValidationError> & { code?: string };

const CLASSES = [
  UsageError,
  FileError,
  FormatError,
  PathError,
  PluginError,
  ValueError,
];

/** An error as data, since a message would lose its class and its members. */
export function packError(error: unknown): PackedError {
  if (!(error instanceof ParamError)) return { message: String(error) };
  const { name, message, reason, file, path, line, column, offset, ...own } =
    error;
  const { issues } = error as ValidationError;
  return {
    ...own,
    name,
    message,
    reason,
    file,
    path,
    line,
    column,
    offset,
    issues,
  };
}

/** The error that `packError` was given. */
export function unpackError(packed: PackedError): Error {
  const { name, message, reason, file, issues, code } = packed;
  if (reason === undefined) return new Error(message);
  if (issues) return Object.assign(new ValidationError(issues), { message });
  if (name === ScriptError.name) {
    return new ScriptError(reason, packed as ScriptError);
  }
  if (code) return new HistoryError(code as HistoryError["code"], reason, file);
  return new (CLASSES.find((one) => one.name === name) ?? ParamError)(
    reason,
    packed,
  );
}
