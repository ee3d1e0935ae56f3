import {
  describe,
  isContainer,
  isFraction,
  type Key,
  makeScalar,
  Misfit,
  nameOf,
  type Param,
  parsePath,
  parseValue,
  PathError,
  Quantity,
  readValue,
  readValueLike,
  refuse,
  sameValue,
  type ScalarType,
  selectAll,
  takesFraction,
  type WarningHandler,
} from "../../tree/mod.ts";
import { oddUnit } from "../doubts.ts";
import { fill, type FillOptions, type FillReport } from "../mod.ts";
import {
  type Doubt,
  type EditOptions,
  isLabelled,
  jsonOrText,
  nodesAt,
  type Source,
  storedAsText,
  warnOfUnknownLabel,
} from "./shared.ts";

/** By list and key, the scalar whose type a null in that column takes. */
type Models = Map<Param, Map<Key, Param | undefined>>;

function modelIn(list: Param, key: Key): Param | undefined {
  const cells = () =>
    [...list].values().filter(isContainer).flatMap((row) => row.getAll(key))
      .filter((cell) => cell.type !== "null");
  // Text above numbers may be a heading. In a column of text it is the type.
  const model = cells().find((cell) => cell.type !== "str") ??
    cells().find(() => true);
  return model && !isContainer(model) ? model : undefined;
}

/** The scalar that another row of a list has where a row has null. */
function cellBeside(node: Param, known: Models): Param | undefined {
  const [row, list] = [node.parent, node.parent?.parent];
  if (row?.type !== "struct" || list?.type !== "list") return undefined;
  const [key] = row.entries().find(([, member]) => member === node)!;
  const models = known.get(list) ?? new Map();
  if (!models.has(key)) known.set(list, models.set(key, modelIn(list, key)));
  return models.get(key);
}

/** A null has no type to keep: it takes its column's, else JSON's, else text. */
async function forNull(
  node: Param,
  text: string,
  options: EditOptions,
  known: Models,
): Promise<Param> {
  const model = text === "null" ? undefined : cellBeside(node, known);
  const value = model && readValueLike(model, text);
  if (model && !(value instanceof Misfit)) {
    return makeScalar(model.type as ScalarType, value);
  }
  return await jsonOrText(text, options);
}

async function setFromText(
  node: Param,
  text: string,
  options: EditOptions,
  known: Models,
): Promise<void> {
  const { type } = options;
  if (type && type !== node.type) {
    node.become(makeScalar(type, parseValue(type, text)));
  } else if (node.type === "null") {
    node.become(await forNull(node, text, options, known));
  } else {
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

/** The warning for text in another unit than the node's, as `--from` gives it. */
function otherUnit(old: Param, text: string): string | undefined {
  const value = old.type === "quantity" && readValueLike(old, text);
  if (!(value instanceof Quantity)) return undefined;
  const next = makeScalar("quantity", value);
  return oddUnit({ cell: next, next, old, column: () => [old].values() });
}

function unitDoubt(node: Param, text: string): Doubt | undefined {
  const fact = otherUnit(node, text);
  return fact
    ? { fact, remedy: "If that is meant, add --type quantity" }
    : undefined;
}

/** Sets each node from text. Any name is a hash, so a misspelt one gets a warning. */
async function setAllFromText(
  nodes: Param[],
  text: string,
  options: EditOptions,
): Promise<void> {
  const { type, readJson, onWarning: warn } = options;
  const known = nodes.find(isLabelled);
  const doubts = type
    ? []
    : nodes.flatMap((node) =>
      storedAsText(node, text) ?? unitDoubt(node, text) ?? []
    );
  const models: Models = new Map();
  for (const node of nodes) {
    if (isContainer(node) && !type) {
      fill(node, await readJson(text), { onWarning: warn });
    } else await setFromText(node, text, options, models);
  }
  if (doubts.length > 0) {
    const more = doubts.length > 1 ? `, and in ${doubts.length - 1} more` : "";
    warn(`${doubts[0].fact}${more}. ${doubts[0].remedy}`);
  } else if (known) warnOfUnknownLabel(known, text, warn);
}

/**
 * The part of a source to put in a node. That is all of it, unless the source looks
 * more like the node's whole file than like the node: then it is the part at the
 * node's path.
 */
function partFor(
  node: Param,
  source: Param,
  name: string,
  warn: WarningHandler,
): Param {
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

/** The nodes to set. If only the last step is missing, the error points to `add`. */
function nodesToSet(root: Param, path: string): Param[] {
  try {
    return nodesAt(root, path);
  } catch (error) {
    if (!(error instanceof PathError)) throw error;
    const steps = parsePath(path);
    const last = steps.pop();
    const holder = last?.kind === "key" ? "struct" : "list";
    if (
      root.select(path).length === 0 &&
      selectAll(root, steps).some(({ type }) => type === holder)
    ) {
      error.message += '. To add it, use "paramkit add"';
    }
    throw error;
  }
}

/** Sets what a path matches. It gives how many values, or a report for whole parts. */
export async function setAt(
  root: Param,
  path: string,
  value: string | Source,
  options: EditOptions & FillOptions,
): Promise<number | FillReport> {
  const nodes = nodesToSet(root, path);
  const isText = typeof value === "string";
  if (isText && (options.type || !nodes.every(isContainer))) {
    await setAllFromText(nodes, value, options);
    return nodes.length;
  }
  const source = isText ? await options.readJson(value) : value.tree;
  const part = (node: Param) =>
    isText ? source : partFor(node, source, value.name, options.onWarning);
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
