import { save } from "../../io/load_save.ts";
import { documentOf } from "../../model/document.ts";
import { Parameters } from "../../model/parameters.ts";
import { modelOf } from "../../model/view.ts";
import { ParamError } from "../../tree/mod.ts";
import { type Command, UsageError } from "../command.ts";
import { isTableFile, readTree } from "../input.ts";
import {
  MODEL_FLAGS,
  type ModelFlags,
  modelOptions,
  tell,
} from "../flags/model.ts";
import { INPUT_FLAGS } from "../flags/shared.ts";
import { complain, counted, say } from "../terminal.ts";
import { STREAM } from "../streams.ts";

interface AdjustFlags extends ModelFlags {
  out?: string;
  keepLater?: boolean;
}

/** Applies each file in turn, going on past one that is refused, and counts those. */
async function applyAll(
  params: Parameters,
  files: string[],
  flags: AdjustFlags,
): Promise<number> {
  const options = { raiseErrors: false, clobber: !flags.keepLater };
  let refused = 0;
  for (const file of files) {
    try {
      const report = params.adjust(await readTree(file, flags), options);
      tell([...report.errors, ...report.warnings]);
      if (!report.ok) refused++;
    } catch (error) {
      if (!(error instanceof ParamError)) throw error;
      complain(error.message);
      refused++;
    }
  }
  return refused;
}

export default {
  summary: "Apply adjustments to a model's labelled parameters",
  details:
    "It prints the result as a ParamTools defaults document, or writes it with -o. " +
    "A .csv or .tsv file gets a table with one row for each value.",
  args: {
    "<defaults>": "a ParamTools defaults file, or DB@ID",
    "[adjustment...]": "the files to apply, in order",
  },
  flags: [
    { spec: "-o, --out <file>", help: "write the result here" },
    ...MODEL_FLAGS,
    {
      spec: "--keep-later",
      help: "keep later values that were not filled in (clobber=False)",
    },
    ...INPUT_FLAGS,
  ],
  examples: [
    "paramkit adjust defaults.json adjustment.json --extend year -o values.csv",
    "paramkit adjust policy_current_law.json reform.json --dialect taxcalc --rates growfactors.csv",
  ],
  writes: ([, ...files], { out = STREAM }) => ({
    outputs: [out],
    supporting: { "one of the adjustments": files },
  }),
  async run([defaults, ...files], flags) {
    const tree = await readTree(defaults, flags);
    const params = new Parameters(tree, await modelOptions(flags));
    if (flags.rates !== undefined && !params.operators.labelToExtend) {
      throw new UsageError(
        "Cannot use --rates: name the label to index along with --extend, " +
          "or give a --dialect",
      );
    }
    const { warnings } = params.report;
    tell(warnings);
    const refused = await applyAll(params, files, flags) +
      Number(flags.strict === true && warnings.length > 0);
    if (refused > 0) {
      say(`Nothing was written: ${counted(refused, "file")} refused`);
      return 1;
    }
    // A commit may bring a state, which is no reason to leave values out.
    params.clearState();
    const style = { selection: new Map(), sorted: true, typed: true };
    const result = isTableFile(flags.out)
      ? params.toTable()
      : documentOf(modelOf(params), { ...style, keepAuto: true });
    const { out = STREAM } = flags;
    await save(result, out, { format: out === STREAM ? "json" : undefined });
  },
} satisfies Command<AdjustFlags>;
