import { commitNamed } from "../history/names/commit_name.ts";
import { shownName } from "../history/location.ts";
import { codecsByExtension } from "../io/choose.ts";
import type { CodingOptions } from "../io/coding.ts";
import { statOf } from "../io/files.ts";
import { load } from "../io/load_save.ts";
import type { Codec } from "../plugin/codec.ts";
import { defaultRegistry } from "../plugin/registry.ts";
import { later } from "../startup/later.ts";
import { FileError, type Param } from "../tree/mod.ts";
import { UsageError } from "./command.ts";
import type { SharedFlags } from "./flags/shared.ts";
import { STREAM } from "./streams.ts";
import { warn } from "./print/terminal.ts";

const loadReadCommit = later<typeof import("../history/read_commit.ts")>(
  "history/read_commit",
);
const loadHints = later<typeof import("./commands/history/hints.ts")>(
  "cli/commands/history/hints",
);

export { commitNamed, shownName };
export { splitId } from "../history/names/commit_name.ts";

/** The first format that claims a file's extension. */
export function codecOf(file?: string): Codec | undefined {
  return codecsByExtension(defaultRegistry, file)[0];
}

/** Whether a file's extension is that of a table. */
export function isTableFile(file?: string): boolean {
  return /^([ct]sv|xlsx)$/.test(codecOf(file)?.name ?? "");
}

/** The object that a flag's `name=value` arguments make. */
export function namedValues(
  flag: string,
  pairs: string[] | undefined,
): Record<string, string> | undefined {
  return pairs && Object.fromEntries(pairs.map((pair) => {
    const found = /^([^=]+)=(.*)$/s.exec(pair);
    if (found) return found.slice(1);
    throw new UsageError(`Cannot read ${flag} ${pair}: expected name=value`);
  }));
}

/** The options for reading that the shared flags ask for. */
export function readOptions(flags: SharedFlags, file?: string): CodingOptions {
  return {
    format: file === STREAM ? flags.streamFormat : flags.format,
    formatOptions: namedValues("--format-option", flags.formatOption),
    encoding: flags.encoding,
    onWarning: warn,
  };
}

/** A sentence to add to an error, if a missing file's name is near a history's. */
export async function nearHistoryHint(file: string): Promise<string> {
  const near = !statOf(file) && (await loadHints()).historyNear(file);
  return near ? `. Did you mean ${near}?` : "";
}

/**
 * Reads what a FILE argument names. Every command reads through this. With `base`,
 * the file is a patch to lay over that.
 */
export async function readTree(
  file: string,
  flags: SharedFlags,
  base?: string,
): Promise<Param> {
  if (base !== undefined) {
    return await load(file, { ...readOptions(flags, file), base });
  }
  const commit = commitNamed(file);
  if (!commit) {
    try {
      return await load(file, readOptions(flags, file));
    } catch (error) {
      // Only a name with no format's file extension may be meant as a history.
      if (error instanceof FileError && !codecOf(file)) {
        error.message += await nearHistoryHint(file);
      }
      throw error;
    }
  }
  const { readCommit } = await loadReadCommit();
  return await readCommit(commit.location, commit.id, readOptions(flags));
}
