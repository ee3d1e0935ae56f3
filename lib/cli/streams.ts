// `-` as a file argument.
import { type FileContent, readLimited, readStream } from "../io/files.ts";
import { type Call, keyOf } from "../startup/quick_parse.ts";
import { type Command, UsageError } from "./command.ts";

/** The name of standard input or output. A file of that name is `./-`. */
export const STREAM = "-";

/** The arguments that name no input. */
const NOT_READ = /^[<[](path|value|out)[>\]]$/;

let isRead = false;

/** Reads a file, or standard input. */
export function readInput(path: string): FileContent {
  if (path !== STREAM) return readLimited(path);
  if (isRead) {
    throw new UsageError("Cannot read standard input twice: give - only once");
  }
  isRead = true;
  return { bytes: readStream(Deno.stdin, "standard input") };
}

/** A call's flags. If it reads standard input, `--format` is for that alone. */
export function withStreamFormat(
  command: Command<never>,
  { args, flags }: Call,
): Call["flags"] {
  const specs = Object.keys(command.args);
  const readsStream =
    args.some((arg, at) => arg === STREAM && !NOT_READ.test(specs[at] ?? "")) ||
    command.flags.some((flag) =>
      flag.role !== undefined && flags[keyOf(flag)] === STREAM
    );
  const { format, ...rest } = flags;
  return readsStream ? { ...rest, streamFormat: format } : flags;
}
