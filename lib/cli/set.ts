import { decode, isPristine } from "../io/coding.ts";
import { save } from "../io/load_save.ts";
import {
  describe,
  fill,
  type FillReport,
  FormatError,
  isContainer,
  makeScalar,
  Misfit,
  type Param,
  parsePath,
  parseValue,
  readValue,
  refuse,
  sameValue,
  SCALAR_TYPES,
  type ScalarType,
  selectAll,
} from "../tree/mod.ts";
import { type Command, UsageError } from "./command.ts";
import { describeFill, flagsForOneOfTwo, ROW_ORDER } from "./convert_file.ts";
import { checkOutput, commitNamed, readTree, shownName } from "./input.ts";
import { enforceRules, readRules, RULES } from "./rules.ts";
import { INPUT_FLAGS, type SharedFlags } from "./shared_flags.ts";
import { counted, say, warn } from "./terminal.ts";

interface SetFlags extends SharedFlags {
  from?: string;
  out?: string;
  type?: ScalarType;
  rules?: string;
  rowOrder?: "keep" | "table";
}

/** The type that the other rows of a list have where a row has null. */
function typeBeside(node: Param): ScalarType | undefined {
  const [row, list] = [node.parent, node.parent?.parent];
  if (row?.type !== "struct" || list?.type !== "list") return undefined;
  const [key] = row.entries().find(([, member]) => member === node)!;
  const model = [...list].values().filter(isContainer)
    .flatMap((other) => other.getAll(key))
    .find((cell) => cell.type !== "null");
  return model && !isContainer(model) ? model.type as ScalarType : undefined;
}

const readJson = (text: string) =>
  decode(text, { format: "json", file: "the value" });

/** A null has no type to keep: it takes its column's, else JSON's, else text. */
async function forNull(node: Param, text: string): Promise<Param> {
  const type = text === "null" ? undefined : typeBeside(node);
  const value = type && readValue(type, text);
  if (type && !(value instanceof Misfit)) return makeScalar(type, value);
  try {
    return await readJson(text);
  } catch (error) {
    if (!(error instanceof FormatError) || /^\s*[[{"]/.test(text)) throw error;
    return makeScalar("str", text);
  }
}

async function setFromText(
  node: Param,
  text: string,
  type?: ScalarType,
): Promise<void> {
  if (type && type !== node.type) {
    node.become(makeScalar(type, parseValue(type, text)));
  } else if (isContainer(node)) fill(node, await readJson(text));
  else if (node.type === "null") node.become(await forNull(node, text));
  else {
    const value = readValue(node.type as ScalarType, text);
    if (value instanceof Misfit) {
      const shown = /^[\w.+-]+$/.test(text) ? text : describe(text);
      const hint = node.type === "int"
        ? ". To change its type, add --type"
        : "";
      throw refuse(node, "set", value.reason + hint, ` to ${shown}`);
    }
    if (!sameValue(value, node.value)) node.value = value;
  }
}

/** Fills each node from a file, and says what that did in all. */
async function setFromFile(
  nodes: Param[],
  file: string,
  flags: SetFlags,
): Promise<FillReport> {
  const source = await readTree(file, {
    ...flagsForOneOfTwo(file, flags),
    format: undefined,
  });
  const options = { rowOrder: flags.rowOrder, onWarning: warn };
  return nodes.map((node) => fill(node, source, options)).reduce((a, b) => ({
    changed: a.changed + b.changed,
    added: a.added + b.added,
    removed: a.removed + b.removed,
    moved: a.moved + b.moved,
  }));
}

export default {
  summary: "Change the values at a path",
  details:
    "The value is read as the type that is there; for a list or a struct, as JSON. " +
    "A path with [*] or a filter sets every match.",
  args: {
    "<file>": "a parameter file",
    "<path>": "what to change",
    "[value]": "the new value",
  },
  flags: [
    {
      spec: "--from <file>",
      help: "take the new value from a file, such as a table",
    },
    {
      spec: "-o, --out <file>",
      help: "write here, and leave the input as it is",
    },
    {
      spec: "--type <type>",
      help: "change the type as well",
      choices: SCALAR_TYPES,
    },
    ROW_ORDER,
    RULES,
    ...INPUT_FLAGS,
  ],
  examples: [
    "paramkit set fighter_param.prc 'fighter_param_table[33].jump_count_max' 8",
    "paramkit set fighter_param.prc fighter_param_table --from table.csv -o out.prc",
  ],
  async run([file, path, value], flags) {
    if ((value === undefined) === (flags.from === undefined)) {
      throw new UsageError("Cannot set: give either a value or --from FILE");
    }
    if (flags.from !== undefined && flags.type) {
      throw new UsageError("Cannot set: --type goes with a value, not --from");
    }
    if (flags.out === undefined && commitNamed(file)) {
      throw new UsageError(
        `Cannot set a value in ${shownName(file)}: a commit never changes. ` +
          `Name a file to write with -o`,
      );
    }
    const out = checkOutput(flags.out ?? file);
    const rules = flags.rules === undefined
      ? undefined
      : await readRules(flags.rules);
    const root = await readTree(
      file,
      flags.from === undefined ? flags : flagsForOneOfTwo(file, flags),
    );
    const before = rules && root.clone();
    const isWide = parsePath(path).some((step) =>
      step.kind === "all" || step.kind === "filter"
    );
    const nodes = isWide ? selectAll(root, path, true) : [root.at(path)];
    let done = `Set ${counted(nodes.length, "value")} in ${out}`;
    if (flags.from === undefined) {
      for (const node of nodes) await setFromText(node, value, flags.type);
    } else {
      const report = await setFromFile(nodes, flags.from, flags);
      done = `Set ${path || "the root"} in ${out}: ${describeFill(report)}`;
    }
    if (rules) enforceRules(root, rules, out, before);
    if (flags.out !== undefined || !isPristine(root)) {
      const format = flags.out ? undefined : flags.format;
      await save(root, out, { format, onWarning: warn });
    }
    say(done);
  },
} satisfies Command<SetFlags>;
