import type { CodingOptions } from "../io/coding.ts";
import { readLimited } from "../io/files.ts";
import { load, save } from "../io/load_save.ts";
import { isPlainlyUtf8 } from "../io/text.ts";
import type { WarningHandler } from "../io/warnings.ts";
import { fill, type FillReport, type Param } from "../tree/mod.ts";
import { type Flag, UsageError } from "./command.ts";
import { checkOutput, readOptions, readTree } from "./input.ts";
import type { SharedFlags } from "./shared_flags.ts";
import { counted, warn } from "./terminal.ts";

export interface ConvertFlags extends SharedFlags {
  at?: string;
  like?: string;
  to?: string;
  toOption?: string[];
  toEncoding?: string;
  rowOrder?: "keep" | "table";
}

export const ROW_ORDER: Flag = {
  spec: "--row-order <order>",
  help: "if a table was sorted, keep the file's order or take the table's",
  choices: ["keep", "table"],
};

/** One file to convert. */
export interface Job {
  input: string;
  output: string;
  like?: string;
}

/**
 * The flags for one of two files that a command reads. `--encoding` is for
 * whichever needs it, so it is not forced on one that is plainly UTF-8.
 */
export function flagsForOneOfTwo(
  file: string,
  flags: SharedFlags,
): SharedFlags {
  try {
    const isUtf8 = flags.encoding && Deno.statSync(file).isFile &&
      isPlainlyUtf8(readLimited(file).bytes);
    return isUtf8 ? { ...flags, encoding: undefined } : flags;
  } catch {
    return flags; // Reading it properly will say what is wrong.
  }
}

/** What was done by `fill`, in words. */
export function describeFill(report: FillReport): string {
  const others = (["added", "removed", "moved"] as const)
    .filter((what) => report[what] > 0)
    .map((what) => `, ${report[what]} ${what}`);
  return `${counted(report.changed, "value")} changed${others.join("")}`;
}

/** The options for writing that the flags ask for. */
export function writeOptions(flags: ConvertFlags): CodingOptions {
  const odd = flags.toOption?.find((pair) => !/^[^=]+=/.test(pair));
  if (odd !== undefined) {
    throw new UsageError(`Cannot read --to-option ${odd}: expected name=value`);
  }
  const { formatOptions } = readOptions({ formatOption: flags.toOption });
  return { format: flags.to, encoding: flags.toEncoding, formatOptions };
}

/**
 * Converts one file. With `onWarning` it is one of a folder's, which is never a
 * database and whose warnings are gathered.
 */
export async function convertFile(
  { input, output, like }: Job,
  flags: ConvertFlags,
  onWarning?: WarningHandler,
): Promise<FillReport | undefined> {
  checkOutput(output);
  const options = { ...writeOptions(flags), onWarning: onWarning ?? warn };
  function read(file: string, given: SharedFlags): Promise<Param> {
    const own = like || onWarning ? flagsForOneOfTwo(file, given) : given;
    return onWarning
      ? load(file, { ...readOptions(own), onWarning })
      : readTree(file, own);
  }
  const tree = await read(input, flags);
  const path = flags.at ?? "";
  if (like === undefined) {
    return void await save(tree.at(path), output, options);
  }
  const original = await read(like, { ...flags, format: undefined });
  const report = fill(original.at(path), tree, {
    rowOrder: flags.rowOrder,
    onWarning: options.onWarning,
  });
  await save(original, output, options);
  return report;
}
