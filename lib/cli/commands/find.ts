import { realPath } from "../../io/files.ts";
import { findLabelFile } from "../../io/labels.ts";
import {
  hasLabels,
  isContainer,
  type Param,
  ParamError,
  pathOf,
  scalarText,
} from "../../tree/mod.ts";
import { searchFor } from "../../tree/path/search.ts";
import { type Command, UsageError } from "../command.ts";
import { INPUT_FLAGS, JSON_OUTPUT, type SharedFlags } from "../flags/shared.ts";
import { isFolder, join, Progress, walkFolder } from "../folder.ts";
import { readTree, shownName } from "../input.ts";
import { printJson } from "../print/json_output.ts";
import {
  complain,
  counted,
  paint,
  printLines,
  say,
} from "../print/terminal.ts";

/** Text as one word of a shell's command line. */
function shellWord(text: string): string {
  if (/^[\p{L}\p{N}_./:+-][\p{L}\p{N}_./:+@-]*$/u.test(text)) return text;
  if (Deno.build.os === "windows") {
    return `"${text.replace(/(\\*)"/g, '$1$1\\"')}"`;
  }
  const escaped = (char: string) =>
    new TextEncoder().encode(char).toHex().replace(/../g, "\\x$&");
  return `'${text.replaceAll("'", "'\\''")}'`
    .replace(/\p{Cc}/gu, (char) => `'$'${escaped(char)}''`);
}

/** A match's file and path, quoted to paste after `get`, and its value. */
function line(file: string, node: Param): string {
  const name = shellWord(file.replace(/^-(?=.)/, "./-"));
  const path = shellWord(pathOf(node).replace(/^(?=-|$)/, "."));
  const value = !isContainer(node)
    ? scalarText(node)
    : node.type === "list"
    ? `[${counted(node.length, "item")}]`
    : `{${counted(node.length, "key")}}`;
  return `${paint("magenta", name)} ${path}  ${paint("bold", value)}`;
}

/** Whether a tree's keys are hashes. In a motion list, that shows one level down. */
function hasHashedKeys(root: Param): boolean {
  return root.type === "struct" &&
    [root, ...root].some((node) =>
      node.type === "struct" && typeof node.keys()[0] === "number"
    );
}

/** The parameter files below a folder, and what could not be listed. */
function filesIn(folder: string, { labels }: SharedFlags) {
  const { names, errors } = walkFolder(folder);
  const labelFiles = (labels ?? [findLabelFile() ?? []].flat()).map((file) =>
    realPath(file)
  );
  const files = names.map((name) => join(folder, name))
    .filter((file) => !labelFiles.includes(realPath(file)));
  return { files, errors };
}

export default {
  summary: "Search the keys and values of a file or a folder",
  details:
    "Names and text match in part and in any case, and numbers by value. With no " +
    "labels, a hash matches only its whole name. Each line has a file and a path " +
    "to paste after get. It exits with 1 if nothing matches, or a file cannot be read.",
  args: {
    "<file>": "a parameter file, a folder of them, or DB@ID",
    "<text>": "a name, a part of one, or a value",
  },
  flags: [JSON_OUTPUT, ...INPUT_FLAGS],
  examples: [
    "paramkit find fighter_param.prc fighter_kind_mario",
    "paramkit find mods jump_count --labels ParamLabels.csv",
    "paramkit find lab.db@12 5.25 --json",
  ],
  async run([target, text], flags) {
    if (text === "") throw new UsageError("Cannot search for empty text");
    const search = searchFor(text);
    const isMany = isFolder(target);
    const { files, errors } = isMany
      ? filesIn(target, flags)
      : { files: [target], errors: [] };
    const failures: { file: string; message: string }[] = [];
    const fail = (error: unknown, given: string) => {
      if (!(error instanceof ParamError)) throw error;
      const { file = given, message } = error;
      complain(error.file ? message : `${file}: ${message}`);
      failures.push({ file, message });
    };
    for (const error of errors) fail(error, target);

    const matches: object[] = [];
    let count = 0;
    let lacksLabels = false;
    using progress = new Progress(files.length);
    for (const arg of files) {
      const file = shownName(arg);
      progress.step(file);
      let nodes: Param[] = [];
      try {
        const root = await readTree(arg, flags);
        nodes = search(root);
        lacksLabels ||= nodes.length === 0 && !hasLabels() &&
          hasHashedKeys(root);
      } catch (error) {
        if (!isMany) throw error;
        progress.clear();
        fail(error, file);
      }
      count += nodes.length;
      if (flags.json) {
        for (const node of nodes) {
          matches.push({ file, path: node.path, type: node.type, value: node });
        }
      } else if (nodes.length > 0) {
        progress.clear();
        printLines(nodes.values().map((node) => line(file, node)));
      }
    }
    progress.clear();
    if (flags.json) {
      printJson({ files: files.length, matches, errors: failures });
    } else if (count === 0) {
      say(
        `Found no match in ${
          counted(files.length - failures.length + errors.length, "file")
        }.` + (lacksLabels
          ? " No labels are loaded, so a hash matches only its whole name. Give --labels"
          : ""),
      );
    }
    return count > 0 && failures.length === 0 ? 0 : 1;
  },
} satisfies Command<SharedFlags>;
