import type { Report } from "../../../run/run.ts";
import type { RunCommit, RunFile } from "../../../run/types.ts";
import { later } from "../../../startup/later.ts";
import { counted, paint, printLines, say } from "../../print/terminal.ts";
import type { RunFlags } from "./syntax.ts";

const loadDiffTable = later<typeof import("../../print/diff_table.ts")>(
  "cli/print/diff_table",
);
const loadJsonOutput = later<typeof import("../../print/json_output.ts")>(
  "cli/print/json_output",
);

const COLOURS = {
  created: "green",
  changed: "yellow",
  unchanged: "dim",
} as const;

/** A file's line in the summary. */
function headline({ file, status, size }: RunFile<unknown>): string {
  const bytes = size.toString().replace(/\B(?=(...)+$)/g, ",");
  // A line break in a name could forge a line of the summary.
  const name = file.replaceAll("\n", "\\n");
  return `${
    paint(COLOURS[status], status.padEnd(9))
  }  ${name} (${bytes} bytes)`;
}

/** A commit's line in the summary. */
function commitLine({ database, id, message }: RunCommit): string {
  const name = `${database}@${id}`.replaceAll("\n", "\\n");
  return `${paint("green", "committed")}  ${name} ${JSON.stringify(message)}`;
}

async function printChanges({ dryRun, files, commits }: Report): Promise<void> {
  const { diffTable } = await loadDiffTable();
  printLines(
    files.values().flatMap(function* (one) {
      const { file, status, comparedWith = file, changes } = one;
      yield headline(one) +
        (comparedWith === file ? "" : `, compared with ${comparedWith}`);
      if (status === "unchanged") return;
      if (!changes) yield "  Its content is neither parameters nor text.";
      else if (changes.length === 0) yield "  No value differs.";
      else yield* diffTable(changes).map((line) => `  ${line}`);
    }),
  );
  if (dryRun && commits.length > 0) say("A real run would make these commits:");
  printLines(commits.map(commitLine));
}

async function printAsJson(report: Report): Promise<void> {
  const { changeJson } = await loadDiffTable();
  const files = report.files.map((
    { file, status, size, changes, ...rest },
  ) => ({
    ...{ file, status, bytes: size, ...rest },
    ...changes && { changes: changes.map(changeJson) },
  }));
  (await loadJsonOutput()).printJson({ ...report, files });
}

/** Says what was written, or in a dry run what would be. */
export async function printReport(
  report: Report,
  { json, watch }: RunFlags,
): Promise<void> {
  const { dryRun, files, commits, recorded } = report;
  if (json) await printAsJson(report);
  else if (dryRun || watch) await printChanges(report);
  else [...files.map(headline), ...commits.map(commitLine)].forEach(say);
  const count = files.filter(({ status }) => status !== "unchanged").length;
  const total = counted(count, "file") +
    (commits.length > 0 ? ` and ${counted(commits.length, "commit")}` : "");
  say(
    dryRun ? `This was a dry run. It would write ${total}.` : `Wrote ${total}.`,
  );
  if (!recorded) return;
  const { database, before, folder } = recorded;
  const word = (text: string) => /\s/.test(text) ? `"${text}"` : text;
  say(
    `To undo it: paramkit checkout ${word(`${database}@${before}`)} -o ${
      word(folder)
    }`,
  );
}
