import { isPatchName, PRC_ENDING, PRCX_ENDING } from "../../../diff/endings.ts";
import { fill, type FillReport } from "../../../fill/mod.ts";
import { codecsByEnding, endingOf } from "../../../io/choose.ts";
import type { CodingOptions } from "../../../io/coding.ts";
import { readLimited } from "../../../io/files.ts";
import { load, save } from "../../../io/load_save.ts";
import { defaultRegistry } from "../../../plugin/registry.ts";
import { isPlainlyUtf8 } from "../../../text/decode.ts";
import type { Param, WarningHandler } from "../../../tree/mod.ts";
import { type Flag, UsageError } from "../../command.ts";
import type { SharedFlags } from "../../flags/shared.ts";
import { checkOutput, readOptions, readTree } from "../../input.ts";
import { checkApart, isSavedAsPatch, saveEdit } from "../../output.ts";
import { counted, warn } from "../../terminal.ts";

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

/** Refuses a job whose names show that it cannot be what was meant. */
function checkJob(
  { input, output, like }: Job,
  { at, to }: ConvertFlags,
): void {
  checkOutput(output);
  const codecs = codecsByEnding(defaultRegistry, output);
  const extension = endingOf(output);
  const isKnown = codecs.length > 0 || isPatchName(output) ||
    ["", endingOf(like ?? input)].includes(extension);
  if (!to && !isKnown) {
    const extensions = defaultRegistry.all("codecs").map((c) =>
      c.extensions[0]
    );
    throw new UsageError(
      `Cannot write ${output}: no format has the ending ${extension}. Use one ` +
        `such as ${extensions.join(" ")}, or name the format with --to`,
    );
  }
  if (like !== undefined && isPatchName(input) && !isPatchName(like)) {
    throw new UsageError(
      `Cannot take ${input} for all of ${like}: it is a patch. ` +
        `To apply it, use "paramkit patch"`,
    );
  }
  // XML inside a .prcx, and the reverse, are what ARCropolis reads as well.
  const isOther = to && codecs.length > 0 && !PRCX_ENDING.test(output) &&
    codecs.every(({ name }) => name !== to);
  if (at || isOther) {
    const what = at ? "a part of it" : `its ${to}`;
    checkApart(output, [input], `the input would be replaced by ${what}`);
  }
}

/** What to say of a patch that gets a whole file's name, or the reverse. */
function mixUp({ input, output }: Job): string | undefined {
  if (PRCX_ENDING.test(input) && PRC_ENDING.test(output)) {
    return `${output}: It holds only what the patch ${input} sets. ` +
      `To apply a patch, use "paramkit patch"`;
  }
  if (PRC_ENDING.test(input) && PRCX_ENDING.test(output)) {
    return `${output}: As a patch it sets every value, over those of other ` +
      `mods. For only the changes, use "paramkit diff -o"`;
  }
}

/**
 * Converts one file. With `onWarning` it is one of a folder's, which is never a
 * database and whose warnings are gathered.
 */
export async function convertFile(
  job: Job,
  flags: ConvertFlags,
  onWarning?: WarningHandler,
): Promise<FillReport | undefined> {
  const { input, output, like } = job;
  checkJob(job, flags);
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
    // The game reads only binary from these, whatever the input was found to be.
    if (PRC_ENDING.test(output)) options.format ??= "prc";
    await save(tree.at(path), output, options);
    const doubt = mixUp(job);
    return void (doubt && options.onWarning(doubt));
  }
  const original = await read(like, { ...flags, format: undefined });
  const base = isSavedAsPatch(original, output) ? original.clone() : original;
  const report = fill(original.at(path), tree, {
    rowOrder: flags.rowOrder,
    onWarning: options.onWarning,
  });
  await saveEdit(base, original, output, options);
  return report;
}
