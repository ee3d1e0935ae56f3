import { FileError } from "../tree/mod.ts";
import { isHeld } from "./windows.ts";

const REASONS: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  EACCES: "the system denied permission",
  EPERM: "the system denied permission",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of the path is a file, not a folder",
  EEXIST: "a file is in the way",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EROFS: "the disk is read-only",
  ELOOP: "its links form a loop",
};

/**
 * Words a failed file operation as `Cannot <action>: <reason>`. Deno's own
 * refusal passes through, because it names the flag that would allow the work.
 */
export function fileError(error: unknown, action: string, file: string): Error {
  if (error instanceof FileError || error instanceof Deno.errors.NotCapable) {
    return error;
  }
  const { code, message } = error as { code?: string; message?: string };
  const reason = isHeld(error)
    ? "another program has the file open"
    : REASONS[code ?? ""] ??
      String(message ?? error).replace(/ \(os error .*/s, "").toLowerCase();
  return new FileError(`Cannot ${action}: ${reason}`, { file }, {
    cause: error,
  });
}
