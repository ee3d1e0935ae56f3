import type { CodingOptions } from "../io/coding.ts";
import { load } from "../io/load_save.ts";
import type { Param } from "../tree/mod.ts";
import { UsageError } from "./command.ts";
import type { SharedFlags } from "./shared_flags.ts";
import { warn } from "./terminal.ts";

/** The options for reading that the shared flags ask for. */
export function readOptions(flags: SharedFlags): CodingOptions {
  const pairs = flags.formatOption?.map((pair) => {
    const found = /^([^=]+)=(.*)$/s.exec(pair);
    if (found) return found.slice(1);
    throw new UsageError(
      `Cannot read --format-option ${pair}: expected name=value`,
    );
  });
  return {
    format: flags.format,
    formatOptions: pairs && Object.fromEntries(pairs),
    encoding: flags.encoding,
    onWarning: warn,
  };
}

/** Reads what a FILE argument names. Every command reads through this. */
export async function readTree(
  file: string,
  flags: SharedFlags,
): Promise<Param> {
  return await load(file, readOptions(flags));
}
