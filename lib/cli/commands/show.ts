import {
  childStep,
  isContainer,
  type Param,
  parsePath,
  pathOf,
  scalarText,
  selectAll,
} from "../../tree/mod.ts";
import { withAdvice } from "../advice.ts";
import { type Command, UsageError } from "../command.ts";
import { readTree } from "../input.ts";
import { printJson } from "../print/json_output.ts";
import {
  BASE,
  INPUT_FLAGS,
  JSON_OUTPUT,
  type SharedFlags,
} from "../flags/shared.ts";
import { paint, printLines } from "../print/terminal.ts";

interface ShowFlags extends SharedFlags {
  base?: string;
  depth?: string;
  flat?: boolean;
}

function summary(node: Param): string {
  if (!isContainer(node)) {
    return paint("dim", node.type) +
      (node.type === "null" ? "" : ` ${scalarText(node)}`);
  }
  return paint("dim", `${node.className ?? node.type}(${node.length})`);
}

function* outline(
  node: Param,
  name: string,
  indent: string,
  depth: number,
): Generator<string> {
  yield `${indent}${name && `${paint("cyan", name)}: `}${summary(node)}`;
  if (!isContainer(node) || depth === 0) return;
  for (const [at, child] of [...node].entries()) {
    yield* outline(child, childStep(node, at, true), indent + "  ", depth - 1);
  }
}

function* leaves(node: Param, path: string, depth: number): Generator<string> {
  if (!isContainer(node) || depth === 0 || node.length === 0) {
    yield `${paint("cyan", path || ".")}: ${summary(node)}`;
    return;
  }
  for (const [at, child] of [...node].entries()) {
    yield* leaves(child, path + childStep(node, at, path === ""), depth - 1);
  }
}

export default {
  summary: "Print a file, or a part of it, as a tree with types",
  args: {
    "<file>": "a parameter file, or DB@ID",
    "[path]": "the part to print",
  },
  flags: [
    { spec: "--depth <levels>", help: "stop this many levels down" },
    {
      spec: "--flat",
      help: "print each value with its whole path, to search or paste",
    },
    BASE,
    JSON_OUTPUT,
    ...INPUT_FLAGS,
  ],
  examples: [
    "paramkit show ui_chara_db.prc --depth 1",
    "paramkit show fighter_param.prc 'fighter_param_table[0]' --labels ParamLabels.csv",
  ],
  async run([file, path = ""], flags) {
    if (flags.depth !== undefined && !/^\d+$/.test(flags.depth)) {
      throw new UsageError(
        `Cannot use --depth ${flags.depth}: expected a whole number`,
      );
    }
    if (flags.json && (flags.depth !== undefined || flags.flat)) {
      throw new UsageError("Cannot use --depth or --flat with --json");
    }
    const depth = Number(flags.depth ?? Infinity);
    const { base } = flags;
    const root = await readTree(file, flags, base);
    const nodes = await withAdvice(
      { file, base },
      () => selectAll(root, path, true),
    );
    if (flags.json) {
      // The shape follows the path, so that it is the same for every file.
      const isOne = nodes.length === 1 &&
        parsePath(path).every(({ kind }) =>
          kind !== "all" && kind !== "filter"
        );
      return printJson(isOne ? nodes[0] : nodes);
    }
    for (const node of nodes) {
      printLines(
        flags.flat
          ? leaves(node, pathOf(node), depth)
          : outline(node, pathOf(node), "", depth),
      );
    }
  },
} satisfies Command<ShowFlags>;
