import { documentOf } from "../../model/document.ts";
import type { Parameters } from "../../model/parameters.ts";
import { modelOf } from "../../model/view.ts";
import { Param } from "../../tree/mod.ts";
import { type Command, UsageError } from "../command.ts";
import { codecOf, isTableFile } from "../input.ts";
import {
  ADJUST_FLAGS,
  type AdjustFlags,
  applyFiles,
  saveResult,
} from "../flags/model.ts";
import { INPUT_FLAGS } from "../flags/shared.ts";
import { say } from "../print/terminal.ts";
import { STREAM } from "../streams.ts";

interface Flags extends AdjustFlags {
  wide?: boolean;
  asAdjustment?: boolean;
}

/** Checks the flags, and returns the function that builds the output in the chosen form. */
function resultFor(flags: Flags): (params: Parameters) => Param {
  const { out = STREAM, wide, asAdjustment } = flags;
  const format = codecOf(out)?.name;
  const isTable = isTableFile(out);
  if (asAdjustment && (wide || isTable || format === "npz")) {
    throw new UsageError(
      "Cannot use --as-adjustment for a table or arrays: write it to a .json file",
    );
  }
  if (wide && !isTable && out !== STREAM) {
    throw new UsageError(
      `Cannot use --wide for ${out}: it applies only to tables, such as .csv`,
    );
  }
  if (asAdjustment) return (params) => Param.from(params.toAdjustment());
  if (wide || isTable) return (params) => params.toTable({ wide });
  if (format === "npz") return (params) => params.toArrays();
  const style = { selection: new Map(), sorted: true, typed: true };
  return (params) =>
    Param.from(documentOf(modelOf(params), { ...style, keepAuto: true }));
}

export default {
  summary: "Apply adjustments to a model's labelled parameters",
  details:
    "It prints the result as a ParamTools defaults document, or writes it with -o. " +
    "A .csv, .tsv or .xlsx file gets a table, which can be edited and given back " +
    "as an adjustment. A .npz file gets an array for each parameter.",
  args: {
    "<defaults>": "a ParamTools defaults file, or DB@ID",
    "[adjustment...]": "the files to apply, in order",
  },
  flags: [
    { spec: "-o, --out <file>", help: "write the result here" },
    { spec: "--wide", help: "lay a table out with the extended label across" },
    {
      spec: "--as-adjustment",
      help: "write the smallest adjustment that gives the result",
    },
    ...ADJUST_FLAGS,
    ...INPUT_FLAGS,
  ],
  examples: [
    "paramkit adjust defaults.json adjustment.json --extend year -o values.csv",
    "paramkit adjust defaults.json values.csv --extend year --as-adjustment -o reform.json",
    "paramkit adjust policy_current_law.json reform.json --dialect taxcalc --rates growfactors.csv",
  ],
  writes: ([defaults, ...files], { out = STREAM, asAdjustment }) => ({
    outputs: [out],
    supporting: {
      "one of the adjustments": files,
      "the defaults": asAdjustment ? [defaults] : [],
    },
  }),
  async run(args, flags) {
    const result = resultFor(flags);
    const params = await applyFiles(args, flags, (params) => params);
    if (!params) return 1;
    const [tree, { out = STREAM }] = [result(params), flags];
    await saveResult(tree, flags, flags.wide ? "csv" : "json");
    if (out === STREAM) return;
    if (flags.asAdjustment && tree.length === 0) {
      say(`Wrote ${out}, which changes nothing`);
    } else if (Deno.stderr.isTerminal()) say(`Wrote ${out}`);
  },
} satisfies Command<Flags>;
