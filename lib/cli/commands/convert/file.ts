import {
  isBaseName,
  isPatchName,
  patchFormatOf,
  patchFormats,
} from "../../../plugin/patch/names.ts";
import { fill, type FillReport } from "../../../fill/mod.ts";
import { codecsByExtension, extensionOf } from "../../../io/choose.ts";
import type { CodingOptions } from "../../../io/coding.ts";
import { readLimited } from "../../../io/files.ts";
import { load, save } from "../../../io/load_save.ts";
import { commentsAt } from "../../../io/patch_comments.ts";
import { identityOf } from "../../../io/replace.ts";
import { defaultRegistry } from "../../../plugin/registry.ts";
import { isPlainlyUtf8 } from "../../../text/decode.ts";
import { type Param, ParamError } from "../../../tree/mod.ts";
import { type Flag, UsageError } from "../../command.ts";
import type { SharedFlags } from "../../flags/shared.ts";
import {
  isTableFile,
  namedValues,
  readOptions,
  readTree,
} from "../../input.ts";
import {
  formatFor,
  isPatchInAnyFormat,
  isSavedAsPatch,
  saveEdit,
  saveOver,
} from "../../output.ts";
import { STREAM } from "../../streams.ts";
import { counted, warn } from "../../print/terminal.ts";
import { checkTwin } from "./twin.ts";

export interface ConvertFlags extends SharedFlags {
  at?: string;
  like?: string;
  key?: string;
  to?: string;
  toOption?: string[];
  toEncoding?: string;
  allFormats?: boolean;
  rowOrder?: "keep" | "table";
}

export const ROW_ORDER: Flag = {
  spec: "--row-order <order>",
  help: "if a table was sorted, keep the file's order or take the table's",
  choices: ["keep", "table"],
};

/** One file to convert. */
export interface Conversion {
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
  const formatOptions = namedValues("--to-option", flags.toOption);
  return { format: flags.to, encoding: flags.toEncoding, formatOptions };
}

/** Refuses a conversion whose names show that it cannot be what was meant. */
function checkConversion(
  { input, output, like }: Conversion,
  { at, to }: ConvertFlags,
): void {
  const codecs = codecsByExtension(defaultRegistry, output);
  const extension = extensionOf(output);
  const isKnown = codecs.length > 0 || isPatchName(output) ||
    ["", extensionOf(like ?? input)].includes(extension);
  if (!to && !isKnown) {
    const extensions = defaultRegistry.all("codecs").map((c) =>
      c.extensions[0]
    );
    throw new UsageError(
      `Cannot write ${output}: no format has the file extension ${extension}. Use one ` +
        `such as ${extensions.join(" ")}, or name the format with --to`,
    );
  }
  if (like !== undefined && isPatchName(input) && !isPatchName(like)) {
    throw new UsageError(
      `Cannot use ${input} with --like: it is a patch, not a complete file. ` +
        `To apply it, use "paramkit patch"`,
    );
  }
  const isOther = to && codecs.length > 0 && !isPatchInAnyFormat(output) &&
    codecs.every(({ name }) => name !== to);
  if (
    (at || isOther) && input !== STREAM &&
    identityOf(output) === identityOf(input)
  ) {
    const what = at ? "a part of it" : `its ${to}`;
    throw new UsageError(
      `Cannot write ${output}: the input would be replaced by ${what}`,
    );
  }
}

/** The warning for a patch that is written under a complete file's name. */
function mixUp({ input, output }: Conversion): string | undefined {
  if (isBaseName(output, patchFormatOf(input))) {
    return `${output}: It holds only what the patch ${input} sets. ` +
      `To apply a patch, use "paramkit patch"`;
  }
}

/** Converts one file. A file found in a folder is never read as a database. */
export async function convertFile(
  conversion: Conversion,
  flags: ConvertFlags,
  isOfFolder = false,
): Promise<FillReport | undefined> {
  const { input, output, like } = conversion;
  checkConversion(conversion, flags);
  const options = writeOptions(flags);
  function read(file: string, given: SharedFlags): Promise<Param> {
    const own = like || isOfFolder ? flagsForOneOfTwo(file, given) : given;
    return isOfFolder ? load(file, readOptions(own)) : readTree(file, own);
  }
  const tree = await read(input, flags);
  const path = flags.at ?? "";
  if (like === undefined) {
    options.format ??= patchFormats().findLast((format) =>
      format.baseFormat && isBaseName(output, format)
    )?.baseFormat ?? formatFor(output, tree);
    const isCopy = !path && !flags.to && !flags.toOption && !flags.toEncoding;
    if (!isOfFolder) {
      await checkTwin(input, output, tree.at(path), isCopy);
    }
    // An input's own comments count before those of a patch that it replaces.
    const write = commentsAt(input).length > 0 ? save : saveOver;
    await write(tree.at(path), output, options).catch((error) => {
      const needsStruct = error instanceof ParamError &&
        /\bstruct\b/.test(error.reason);
      if (needsStruct && isTableFile(input) && tree.at(path).type === "list") {
        error.message +=
          ". To put a table back into its file, add --like ORIGINAL --at PATH";
      }
      throw error;
    });
    const doubt = mixUp(conversion);
    return void (doubt && warn(doubt));
  }
  const original = await read(like, { ...flags, format: undefined });
  const base = isSavedAsPatch(original, output) ? original.clone() : original;
  const report = fill(original.at(path), tree, {
    rowOrder: flags.rowOrder,
    key: flags.key,
  });
  if (!isOfFolder) await checkTwin(input, output, original, false);
  await saveEdit(base, original, output, options);
  return report;
}
