import { realPath } from "../../../io/files.ts";
import { extensionOf } from "../../../io/choose.ts";
import { defaultRegistry } from "../../../plugin/registry.ts";
import { type Command, UsageError } from "../../command.ts";
import {
  convertFile,
  type ConvertFlags,
  describeFill,
  ROW_ORDER,
} from "./file.ts";
import { convertFolder } from "./folder.ts";
import { isFolder } from "../../folder.ts";
import { INPUT_FLAGS } from "../../flags/shared.ts";
import { codecOf } from "../../input.ts";
import { say } from "../../print/terminal.ts";

/** The format that `--to` names, by its own name or by an extension such as xml. */
function formatNamed(name: string): string {
  return (defaultRegistry.find("codecs", name) ?? codecOf(`.${name}`) ??
    defaultRegistry.get("codecs", name)).name;
}

export default {
  summary: "Write a file, or a folder of them, in another format",
  details:
    "A folder is converted into another, with the same paths below it. " +
    "A file that is refused does not stop the rest.",
  args: {
    "<in>": "a parameter file, DB@ID, or a folder",
    "<out>": "the file or folder to write",
  },
  flags: [
    {
      spec: "--at <path>",
      help: "convert only this part; with --like, put the input there",
    },
    {
      spec: "--like <original>",
      help: "take the types from this file, or from those in this folder",
      role: "the file that --like names",
    },
    ROW_ORDER,
    {
      spec: "--key <field>",
      help: "with --like, the field that names the rows",
    },
    {
      spec: "--to <name>",
      help: "the output's format, if its name does not tell",
    },
    {
      spec: "--to-option <name=value>",
      help: "an option of the output's format, such as separator=semicolon",
      repeats: true,
    },
    { spec: "--to-encoding <name>", help: "the encoding of text output" },
    {
      spec: "--all-formats",
      help: "in a folder, also convert YAML, TOML, workbooks and the like",
    },
    ...INPUT_FLAGS,
  ],
  examples: [
    "paramkit convert vl.prc vl.json",
    "paramkit convert vl.json new/vl.prc --like vl.prc",
    "paramkit convert fighter_param.prc table.csv --at fighter_param_table",
    "paramkit convert fighter fighter_xml --to xml",
  ],
  writes: ([input, output], { like }) => ({
    outputs: [output],
    edited: like !== undefined && realPath(like) === realPath(output) &&
        extensionOf(like) === extensionOf(output)
      ? output
      : undefined,
    oneByOne: isFolder(input),
  }),
  async run([input, output], given) {
    const flags = { ...given, to: given.to && formatNamed(given.to) };
    if (flags.key !== undefined && flags.like === undefined) {
      throw new UsageError("Cannot use --key without --like");
    }
    if (isFolder(input)) return await convertFolder(input, output, flags);
    const report = await convertFile(
      { input, output, like: flags.like },
      flags,
    );
    if (report) say(`Wrote ${output}: ${describeFill(report)}`);
  },
} satisfies Command<ConvertFlags>;
