import { blame } from "../../../history/edit/blame.ts";
import { openStore } from "../../../history/open.ts";
import type { Command } from "../../command.ts";
import { JSON_OUTPUT, LABELS, PLUGIN } from "../../flags/shared.ts";
import { commitLines, valueWriter } from "../../print/history_table.ts";
import { printJson } from "../../print/json_output.ts";
import { printLines } from "../../print/terminal.ts";
import { existingHistory } from "./hints.ts";

export default {
  summary: "List each value with the commit that last changed it",
  details: "A row is followed by its name, wherever it moves. Times are local.",
  args: {
    "<db>": "a database, or DB@ID to look back from that commit",
    "[path]": "the part to list",
  },
  flags: [JSON_OUTPUT, LABELS, PLUGIN],
  examples: ["paramkit blame lab.db 'qubits[name=q0]'"],
  async run([database, path], flags) {
    const { location, id } = await existingHistory(database, path);
    const history = await openStore(location, { readOnly: true });
    const lines = await blame(history, id, path);
    if (flags.json) return printJson(lines.map((line) => ({ ...line })));
    const values = lines.map(({ value }) => value);
    const paths = lines.map(({ path }) => path || ".");
    printLines(commitLines(lines, paths, values.map(valueWriter(values))));
  },
} satisfies Command<{ json?: boolean }>;
