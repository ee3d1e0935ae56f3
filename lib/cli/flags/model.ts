import { load } from "../../io/load_save.ts";
import type { ParametersOptions } from "../../model/options.ts";
import { type Issue, issueText } from "../../validate/issue.ts";
import { type Flag, UsageError } from "../command.ts";
import { readOptions } from "../input.ts";
import type { SharedFlags } from "./shared.ts";
import { complain, warn } from "../terminal.ts";

/** The values of the flags below. */
export interface ModelFlags extends SharedFlags {
  schema?: string;
  extend?: string;
  dialect?: string;
  dialectOption?: string[];
  rates?: string;
}

/** The flags that say how a defaults file is opened. */
export const MODEL_FLAGS: readonly Flag[] = [
  { spec: "--extend <label>", help: "fill the gaps along this label" },
  {
    spec: "--rates <file>",
    help: "the rates by which indexed parameters grow",
    role: "the file of rates",
  },
  {
    spec: "--dialect <name>",
    help: "the format of the adjustments, such as taxcalc",
  },
  {
    spec: "--dialect-option <name=value>",
    help: "an option of the dialect, such as last_year=2035",
    repeats: true,
  },
  {
    spec: "--schema <file>",
    help: "a schema that is a file of its own, as in ParamTools 0.1",
    role: "the schema",
  },
  { spec: "--strict", help: "let a warning refuse the data too" },
];

/** The options of `Parameters` that the flags ask for, with their files read. */
export async function modelOptions(
  flags: ModelFlags,
): Promise<ParametersOptions> {
  const read = (file?: string) =>
    file === undefined
      ? undefined
      : load(file, readOptions({ ...flags, format: undefined }, file));
  const pairs = flags.dialectOption?.map((pair) => {
    const found = /^([^=]+)=(.*)$/s.exec(pair);
    if (found && flags.dialect) return found.slice(1);
    throw new UsageError(
      `Cannot use --dialect-option ${pair}: expected name=value, with --dialect`,
    );
  });
  return {
    schema: await read(flags.schema),
    labelToExtend: flags.extend,
    indexRates: await read(flags.rates),
    dialect: flags.dialect,
    dialectOptions: pairs && Object.fromEntries(pairs),
    blockOnWarnings: flags.strict,
  };
}

/** Prints each problem on standard error. */
export function tell(issues: readonly Issue[]): void {
  for (const issue of issues) {
    (issue.level === "error" ? complain : warn)(issueText(issue));
  }
}
