import { oddUnit } from "../../fill/doubts.ts";
import { fill, type FillReport } from "../../fill/mod.ts";
import { decode, isPristine } from "../../io/coding.ts";
import { checkDefaultsEdit, isDefaults } from "../../model/defaults_file.ts";
import {
  describe,
  doubtsOfPath,
  FormatError,
  hashLabel,
  isContainer,
  isFraction,
  isHex,
  makeScalar,
  Misfit,
  nameOf,
  numberOverText,
  type Param,
  parsePath,
  parseValue,
  Quantity,
  readValue,
  readValueLike,
  refuse,
  sameValue,
  SCALAR_TYPES,
  type ScalarType,
  selectAll,
  takesFraction,
} from "../../tree/mod.ts";
import { enforceRulesOnAll } from "../../validate/enforce.ts";
import { issueText } from "../../validate/issue.ts";
import { type Command, UsageError } from "../command.ts";
import { KEY } from "../flags/diff.ts";
import { BASE, INPUT_FLAGS, type SharedFlags } from "../flags/shared.ts";
import { commitNamed, readTree, shownName } from "../input.ts";
import { isSavedAsPatch, saveEdit } from "../output.ts";
import { readRules, RULES } from "../rules.ts";
import { counted, say, warn } from "../terminal.ts";
import { describeFill, flagsForOneOfTwo, ROW_ORDER } from "./convert/file.ts";
import { STREAM } from "../streams.ts";

interface SetFlags extends SharedFlags {
  base?: string;
  from?: string;
  out?: string;
  type?: ScalarType;
  rules?: string;
  key?: string;
  rowOrder?: "keep" | "table";
}

/** The scalar that another row of a list has where a row has null. */
function cellBeside(node: Param): Param | undefined {
  const [row, list] = [node.parent, node.parent?.parent];
  if (row?.type !== "struct" || list?.type !== "list") return undefined;
  const [key] = row.entries().find(([, member]) => member === node)!;
  const model = [...list].values().filter(isContainer)
    .flatMap((other) => other.getAll(key))
    .find((cell) => cell.type !== "null");
  return model && !isContainer(model) ? model : undefined;
}

const readJson = (text: string) =>
  decode(text, { format: "json", file: "the value" });

/** A null has no type to keep: it takes its column's, else JSON's, else text. */
async function forNull(node: Param, text: string): Promise<Param> {
  const model = text === "null" ? undefined : cellBeside(node);
  const value = model && readValueLike(model, text);
  if (model && !(value instanceof Misfit)) {
    return makeScalar(model.type as ScalarType, value);
  }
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
  } else if (node.type === "null") node.become(await forNull(node, text));
  else {
    const number = readValue("f64", text);
    const value = type
      ? readValue(type, text)
      : takesFraction(node, number)
      ? number
      : readValueLike(node, text);
    if (value instanceof Misfit) {
      const shown = /^[\w.+-]+$/.test(text) ? text : describe(text);
      const hint = node.type === "int"
        ? `. To change its type, add --type${isFraction(number) ? " f64" : ""}`
        : "";
      throw refuse(node, "set", value.reason + hint, ` to ${shown}`);
    }
    if (!sameValue(value, node.value)) node.value = value;
  }
}

/** Whether a node's hash has a label, as it does when the label file is loaded. */
function isLabelled(node: Param): boolean {
  return node.type === "hash" && !isHex(hashLabel(node.value as number));
}

/** The warning for text in another unit than the node's, as `--from` gives it. */
function otherUnit(old: Param, text: string): string | undefined {
  const value = old.type === "quantity" && readValueLike(old, text);
  if (!(value instanceof Quantity)) return undefined;
  const next = makeScalar("quantity", value);
  return oddUnit({ cell: next, next, old, column: () => [old].values() });
}

/** Sets each node from text. Any name is a hash, so a misspelt one gets a warning. */
async function setAllFromText(
  nodes: Param[],
  text: string,
  type?: ScalarType,
): Promise<void> {
  const known = nodes.find(isLabelled);
  const doubts = type
    ? []
    : nodes.flatMap((node) =>
      numberOverText(node, text) ?? otherUnit(node, text) ?? []
    );
  for (const node of nodes) {
    if (isContainer(node) && !type) {
      fill(node, await readJson(text), { onWarning: warn });
    } else await setFromText(node, text, type);
  }
  if (doubts.length > 0) {
    const more = doubts.length > 1 ? `, and in ${doubts.length - 1} more` : "";
    warn(
      `${doubts[0]}${more}. If that is meant, add --type${
        nodes[0].type === "quantity" ? " quantity" : ""
      }`,
    );
  } else if (
    known?.type === "hash" && !isLabelled(known) && text && !isHex(text)
  ) {
    warn(`No label is spelt ${describe(text)}, so it is stored as ${known}`);
  }
}

/**
 * What a source holds for a node. If it is a whole file like the node's own, and
 * unlike the node, that is its part at the same path.
 */
function partFor(node: Param, source: Param, name: string): Param {
  const { root } = node;
  if (node === root || source.type !== root.type) return source;
  const sample = (tree: Param) =>
    tree.type === "list" && tree.length > 0 ? tree.get(0) : tree;
  const shared = (tree: Param) => {
    const [ours, theirs] = [sample(tree), sample(source)];
    return tree.type === source.type && ours.type === "struct" &&
        theirs.type === "struct"
      ? theirs.keys().filter((key) => ours.has(key)).length
      : 0;
  };
  const parts = source.select(node.path);
  const [withRoot, withNode] = [shared(root), shared(node)];
  if (withRoot === 0 || withRoot < withNode) return source;
  if (withRoot === withNode && parts.length === 0) return source;
  if (parts.length === 1) {
    warn(`${name} is a whole file, so only its ${nameOf(node)} is used`);
    return parts[0];
  }
  warn(
    `${name} looks like a whole file, but all of it is put in ${nameOf(node)}`,
  );
  return source;
}

/** Fills each node from a tree, and says what that did in all. */
function fillAll(nodes: Param[], source: Param, flags: SetFlags): FillReport {
  const options = { rowOrder: flags.rowOrder, key: flags.key, onWarning: warn };
  const part = (node: Param) =>
    flags.from === undefined
      ? source
      : partFor(node, source, shownName(flags.from));
  return nodes.map((node) => fill(node, part(node), options)).reduce((
    a,
    b,
  ) => ({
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
      role: "the file that --from names",
    },
    {
      spec: "-o, --out <file>",
      help: "write a file or a patch here, and leave the input as it is",
    },
    {
      spec: "--type <type>",
      help: "change the type as well",
      choices: SCALAR_TYPES,
    },
    BASE,
    KEY,
    ROW_ORDER,
    RULES,
    ...INPUT_FLAGS,
  ],
  examples: [
    "paramkit set fighter_param.prc 'fighter_param_table[33].jump_count_max' 8",
    "paramkit set fighter_param.prc fighter_param_table --from table.csv -o out.prc",
  ],
  writes: ([file], { out }) => ({
    // A commit is refused below, with its own advice.
    outputs: [out ?? (commitNamed(file) ? undefined : file)],
    edited: out === undefined ? file : undefined,
  }),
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
    const out = flags.out ?? file;
    const rules = await readRules(flags.rules);
    const root = await readTree(
      file,
      flags.from === undefined ? flags : flagsForOneOfTwo(file, flags),
      flags.base,
    );
    const isCompared = rules || isSavedAsPatch(root, out) || isDefaults(root);
    const before = isCompared ? root.clone() : root;
    const steps = parsePath(path);
    const isWide = steps.some((step) =>
      step.kind === "all" || step.kind === "filter"
    );
    const nodes = isWide ? selectAll(root, path, true) : [root.at(path)];
    for (const doubt of doubtsOfPath(root, steps)) warn(doubt);
    let done = `Set ${counted(nodes.length, "value")} in ${out}`;
    const isWhole = !flags.type && nodes.every(isContainer);
    if (flags.from === undefined && !isWhole) {
      await setAllFromText(nodes, value, flags.type);
    } else {
      const source = flags.from === undefined
        ? await readJson(value)
        : await readTree(flags.from, {
          ...flagsForOneOfTwo(flags.from, flags),
          format: undefined,
        });
      const report = fillAll(nodes, source, flags);
      done = `Set ${path || "the root"} in ${out}: ${describeFill(report)}`;
    }
    const edited = { tree: root, file: out, defaults: before };
    if (rules) enforceRulesOnAll([edited], rules, warn);
    for (const issue of await checkDefaultsEdit(before, root)) {
      warn(issueText(issue));
    }
    if (flags.out !== undefined || out === STREAM || !isPristine(root)) {
      const format = flags.out ? undefined : flags.format;
      const names = steps.flatMap((step) =>
        step.kind === "key" && typeof step.key === "string" ? [step.key] : []
      );
      await saveEdit(before, root, out, { format }, names);
    }
    say(done);
  },
} satisfies Command<SetFlags>;
