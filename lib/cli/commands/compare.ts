import { parse } from "node:path";
import { files } from "../../io/files.ts";
import {
  compare,
  type Comparison,
  comparisonRows,
} from "../../model/exchange/compare.ts";
import type { Model } from "../../model/model.ts";
import { modelOf } from "../../model/view.ts";
import { compareHtml, valueText } from "../../pages/compare.ts";
import { Param, printable } from "../../tree/mod.ts";
import type { Command } from "../command.ts";
import {
  ADJUST_FLAGS,
  type AdjustFlags,
  applyFiles,
  saveResult,
} from "../flags/model.ts";
import { INPUT_FLAGS, JSON_OUTPUT } from "../flags/shared.ts";
import { shownName } from "../input.ts";
import { printJson } from "../print/json_output.ts";
import { counted, paint, printLines, say } from "../print/terminal.ts";
import { STREAM } from "../streams.ts";

interface Flags extends AdjustFlags {
  html?: string;
}

function summaryOf({ names, params }: Comparison): string {
  const count = counted(params.length, "parameter");
  return names.length === 1
    ? count
    : `${count} ${params.length === 1 ? "differs" : "differ"}`;
}

/** The comparison as text: a table for each parameter, all with the same column widths. */
function* linesOf(found: Comparison): Generator<string> {
  const { names, along = "", params } = found;
  const tables = params.map(({ folded }) =>
    folded.flatMap(({ name, runs }) =>
      runs.map(({ text, values }) =>
        [text, name, ...values.map(valueText)].map(printable)
      )
    )
  );
  const head = [along, "", ...names].map(printable);
  const rows = [head, ...tables.flat()];
  const widths = head.map((_, i) =>
    rows.reduce((most, row) => Math.max(most, row[i].length), 0)
  );
  const line = (row: string[]): string =>
    row.map((cell, i) =>
      i < 2 ? cell.padEnd(widths[i]) : cell.padStart(widths[i])
    )
      .filter((_, i) => widths[i] > 0).join("  ");
  for (const [at, { name, title, group }] of params.entries()) {
    if (group !== params[at - 1]?.group) {
      if (at > 0) yield "";
      if (group || at > 0) {
        yield paint("bold", printable(group || "Other parameters"));
      }
      yield `    ${line(head)}`;
    }
    yield printable(`  ${name}: ${title}`);
    for (const row of tables[at]) yield `    ${line(row)}`;
  }
  yield summaryOf(found);
}

export default {
  summary: "Compare reforms with a model's baseline",
  details:
    "Each adjustment is applied to the defaults on its own, and the parameters that " +
    "differ are shown. With no adjustment, every parameter is. " +
    'To compare two files, use "paramkit diff".',
  args: {
    "<defaults>": "a ParamTools defaults file, or DB@ID",
    "[adjustment...]": "the reforms, each of which gets a column",
  },
  flags: [
    { spec: "-o, --out <file>", help: "write a table here" },
    {
      spec: "--html <file>",
      help: "write a page with a plot for each parameter",
    },
    JSON_OUTPUT,
    ...ADJUST_FLAGS,
    ...INPUT_FLAGS,
  ],
  examples: [
    "paramkit compare defaults.json a.json b.json --extend year",
    "paramkit compare defaults.json --extend year --html parameters.html",
  ],
  writes: ([defaults, ...reforms], { out, html }) => ({
    outputs: [out, html].flatMap((file) => file ?? []),
    supporting: {
      "the defaults": [defaults],
      "one of the adjustments": reforms,
    },
  }),
  async run(args, flags) {
    const reforms = new Map<string, Model>();
    const stems = args.slice(1).map((file) => parse(shownName(file)).name);
    const base = await applyFiles(args, flags, (params, file) => {
      const [reform, stem] = [params.clone(), parse(shownName(file)).name];
      const isClear = ["baseline", ...stems].filter((s) =>
        s === stem
      ).length === 1;
      reforms.set(isClear ? stem : shownName(file), modelOf(reform));
      return reform;
    });
    if (!base) return 1;
    const found = compare(new Map([["baseline", modelOf(base)], ...reforms]));
    const rows = () => Param.from(comparisonRows(found, modelOf(base)));
    if (flags.out !== undefined) await saveResult(rows(), flags, "csv");
    if (flags.html !== undefined) {
      const page = compareHtml(found, parse(shownName(args[0])).base);
      await files().write(flags.html, new TextEncoder().encode(page));
    }
    const written = [flags.out, flags.html].flatMap((file) => file ?? []);
    if (flags.json) printJson(rows());
    else if (written.length === 0) printLines(linesOf(found));
    else if (!written.includes(STREAM)) {
      say(`Wrote ${written.join(" and ")}: ${summaryOf(found)}`);
    }
  },
} satisfies Command<Flags>;
