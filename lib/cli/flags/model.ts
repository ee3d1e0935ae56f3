import { tablesIn } from "../../model/exchange/read_table.ts";
import { modelOf } from "../../model/view.ts";
import { Parameters } from "../../model/parameters.ts";
import { type Param, ParamError, ValueError } from "../../tree/mod.ts";
import { load, save } from "../../io/load_save.ts";
import type { ParametersOptions } from "../../model/options.ts";
import { type Issue, issueText } from "../../validate/issue.ts";
import { type Flag, UsageError } from "../command.ts";
import {
  codecOf,
  isTableFile,
  namedValues,
  readOptions,
  readTree,
  shownName,
} from "../input.ts";
import { type SharedFlags, STRICT } from "./shared.ts";
import { STREAM } from "../streams.ts";
import { complain, counted, say, warn } from "../print/terminal.ts";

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
    help: "a ParamTools 0.1 schema; a JSON Schema goes to validate --rules",
    role: "the schema",
  },
  STRICT,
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

/** The values of `MODEL_FLAGS` and `ADJUST_FLAGS`, and where the result goes. */
export interface AdjustFlags extends ModelFlags {
  out?: string;
  keepLater?: boolean;
  toOption?: string[];
}

/** The flags of the commands that apply adjustments. */
export const ADJUST_FLAGS: readonly Flag[] = [
  ...MODEL_FLAGS,
  {
    spec: "--keep-later",
    help: "keep later values that were not filled in (clobber=False)",
  },
  {
    spec: "--to-option <name=value>",
    help: "an option of the output's format, such as separator=semicolon",
    repeats: true,
  },
];

/** Reads a file that may be an adjustment to some parameters. */
export async function readAdjustment(
  file: string,
  flags: SharedFlags,
  params: Parameters | undefined,
): Promise<Param> {
  if (!params || !isTableFile(file)) return await readTree(file, flags);
  const held: string[] = [];
  const onWarning = (message: string) => void held.push(message);
  const tree = await load(file, { ...readOptions(flags, file), onWarning });
  // Each cell is read as its parameter's type, so a column may well mix them.
  const isTyped = tablesIn(tree, modelOf(params)) !== undefined;
  for (const message of held) {
    if (!(isTyped && message.includes("--format-option text="))) warn(message);
  }
  return tree;
}

/** Opens the first argument. If it is no model at all, the error says only that. */
async function openDefaults(
  file: string,
  flags: ModelFlags,
): Promise<Parameters> {
  const tree = await readTree(file, flags);
  const options = await modelOptions(flags);
  try {
    return new Parameters(tree, options);
  } catch (error) {
    const isRecord = (node: Param): boolean =>
      node.type === "struct" &&
      ["title", "type", "value", "labels"].some((key) => node.has(key));
    if (tree.type === "struct" && [...tree].some(isRecord)) throw error;
    throw new ValueError(
      "Cannot read it as defaults: no parameter has a title, type and value. " +
        "If it is a reform, name the model's defaults file before it",
      { file: shownName(file) },
    );
  }
}

/**
 * Opens defaults, and applies each file to what `target` gives for it, going on
 * past one that is refused. It gives the defaults, or nothing after a refusal.
 */
export async function applyFiles(
  [defaults, ...files]: string[],
  flags: AdjustFlags,
  target: (params: Parameters, file: string) => Parameters,
): Promise<Parameters | undefined> {
  const params = await openDefaults(defaults, flags);
  if (flags.rates !== undefined && !params.operators.labelToExtend) {
    throw new UsageError(
      "Cannot use --rates: name the label to index along with --extend, " +
        "or give a --dialect",
    );
  }
  // A commit may bring a state, which is no reason to leave values out.
  params.clearState();
  const { warnings } = params.report;
  tell(warnings);
  const options = { raiseErrors: false, clobber: !flags.keepLater };
  let refused = Number(flags.strict === true && warnings.length > 0);
  for (const file of files) {
    try {
      const adjustment = await readAdjustment(file, flags, params);
      const report = target(params, file).adjust(adjustment, options);
      tell([...report.errors, ...report.warnings]);
      if (!report.ok) refused++;
    } catch (error) {
      if (!(error instanceof ParamError)) throw error;
      complain(error.message);
      refused++;
    }
  }
  if (refused === 0) return params;
  say(`Nothing was written: ${counted(refused, "file")} refused`);
}

/** Writes a result to `-o`, or in `format` to standard output. */
export async function saveResult(
  result: Param,
  { out = STREAM, toOption }: AdjustFlags,
  format: string,
): Promise<void> {
  if (/\.html?$/i.test(out) && !codecOf(out)) {
    throw new UsageError(
      `Cannot write a page with -o: use "paramkit compare" with --html ${out}`,
    );
  }
  await save(result, out, {
    format: out === STREAM ? format : undefined,
    formatOptions: namedValues("--to-option", toOption),
  });
}
