// The flags that leave changes out of a diff, for files and folders alike.
import { Narrower } from "../../../diff/narrow.ts";
import { ParamError } from "../../../tree/mod.ts";
import { type Flag, UsageError } from "../../command.ts";
import { counted } from "../../print/terminal.ts";

/** The values of the flags below. */
export interface NarrowingFlags {
  at?: string;
  ignore?: readonly string[];
  tolerance?: number | string;
  stat?: boolean;
}

export const NARROWING_FLAGS: readonly Flag[] = [
  { spec: "--at <path>", help: "show only the changes at or below this path" },
  {
    spec: "--ignore <path>",
    help: "leave out the changes at or below this path, such as '**.ts'",
    repeats: true,
  },
  {
    spec: "--tolerance <amount>",
    help: "leave out a number's change up to this, such as 1% or 0.001",
  },
  { spec: "--stat", help: "count the changes by path, or by file" },
];

/** Makes the filter for these flags. An invalid value is a usage error. */
export function narrowerFor(flags: NarrowingFlags): Narrower {
  try {
    return new Narrower(flags);
  } catch (error) {
    throw error instanceof ParamError ? new UsageError(error.message) : error;
  }
}

/** Refuses an `--at` that matches nothing, which would look like no differences. */
export function checkMatched({ unmatchedAt }: Narrower): void {
  if (unmatchedAt === undefined) return;
  throw new UsageError(
    `Cannot compare: --at ${unmatchedAt} matches nothing on either side`,
  );
}

/** Refuses to write a patch that lacks some of the changes. */
export function checkComplete({ leftOut }: Narrower, out?: string): void {
  if (out === undefined || leftOut === 0) return;
  throw new UsageError(
    `Cannot write ${out}: as a patch it would leave out ${
      counted(leftOut, "change")
    }. Use -o without --at, --ignore and --tolerance`,
  );
}

/** What follows the count of the changes that are shown. */
export function leftOutNote({ leftOut }: Narrower): string {
  return leftOut > 0 ? ` (${counted(leftOut, "change")} left out)` : "";
}
