import { hashHex, hashLabel, isHex, toHash } from "../../tree/mod.ts";
import type { Command } from "../command.ts";
import { printJson } from "../print/json_output.ts";
import { JSON_OUTPUT, LABELS, type SharedFlags } from "../flags/shared.ts";
import { printLines, warn } from "../print/terminal.ts";

export default {
  summary: "Print the hash of a name, or the label of a hash",
  args: { "<text...>": "names, or hashes as 0x…" },
  flags: [JSON_OUTPUT, LABELS],
  examples: [
    "paramkit hash jump_count_max",
    "paramkit hash 0x054ff4f23f --labels ParamLabels.csv",
  ],
  run(texts, flags) {
    const rows = texts.map((text) => {
      const hash = hashHex(toHash(text));
      const label = isHex(text) ? hashLabel(toHash(text)) : text;
      if (label === hash) warn(`No label is loaded for ${hash}`);
      return { hash, label: label === hash ? null : label };
    });
    if (flags.json) return printJson(rows);
    printLines(
      rows.map(({ hash, label }, at) =>
        isHex(texts[at]) ? label ?? hash : hash
      ),
    );
  },
} satisfies Command<SharedFlags>;
