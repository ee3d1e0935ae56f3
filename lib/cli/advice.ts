// Adds advice to the error of a command line that shows a common slip.
import { statOf } from "../io/files.ts";
import { isPatchName } from "../plugin/patch/names.ts";
import { FormatError, PathError } from "../tree/mod.ts";

/** The arguments of a command that reads or edits at a path. */
interface Given {
  file: string;
  base?: string;
  value?: string;
}

function adviceFor(error: unknown, { file, base, value }: Given) {
  if (error instanceof PathError && error.file === file) {
    return base === undefined && isPatchName(file) &&
      "A patch holds only what it changes. To see it over its base, add --base";
  }
  return error instanceof FormatError && error.file === "the value" &&
    value !== undefined && statOf(value)?.isFile &&
    `To take the value from that file, write --from ${value}`;
}

/** Does a command's work, and adds advice to its error where there is some. */
export async function withAdvice<T>(
  given: Given,
  work: () => T | Promise<T>,
): Promise<T> {
  try {
    return await work();
  } catch (error) {
    const advice = adviceFor(error, given);
    if (advice) (error as Error).message += `. ${advice}`;
    throw error;
  }
}
