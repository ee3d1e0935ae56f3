// Gives a new value the types of its neighbours.
import { childrenOf, decodedFrom } from "../../tree/internal.ts";
import { around, likeMembers, peersOf } from "../../tree/meaning/peers.ts";
import {
  aType,
  columnOf,
  describe,
  FormatError,
  isContainer,
  isFraction,
  isSized,
  makeScalar,
  Misfit,
  numberOverText,
  type Param,
  type ParamInput,
  parseValue,
  readValue,
  readValueLike,
  refuse,
  type ScalarType,
} from "../../tree/mod.ts";
import {
  type EditOptions,
  isLabelled,
  jsonOrText,
  typeRemedy,
  warnOfUnknownLabel,
} from "./shared.ts";
import type { Slot } from "./slots.ts";

const MOST_MODELS = 64;

/** The models that each column gave in one command, by the column's first node. */
export type ColumnModels = Map<Param, Param[]>;

/** The nodes that a slot's new one takes its type from, nearest first. */
export function modelsOf(
  { parent, at, key }: Slot,
  known: ColumnModels,
): Param[] {
  const modelsIn = (others: IteratorObject<Param>) =>
    others.filter(isContainer).filter(({ type }) => type === parent.type)
      .flatMap((other) =>
        key === undefined ? around(other, 0) : other.getAll(key)
      )
      .filter(({ type }) => type !== "null").take(MOST_MODELS);
  function* all(): Generator<Param> {
    if (key === undefined) yield* around(parent, at);
    yield* modelsIn(peersOf(parent));
    const first = columnOf(parent).find(() => true) ?? parent;
    if (!known.has(first)) known.set(first, [...modelsIn(columnOf(parent))]);
    yield* known.get(first)!;
  }
  const found = all().filter(({ type }) => type !== "null").take(MOST_MODELS)
    .toArray();
  return found.length > 0 || key === undefined
    ? found
    : [...likeMembers(parent, at, undefined)];
}

/** Turns a tree into input that takes the types of `model`, except where it states its own. */
export function inputLike(source: Param, model: Param | undefined): ParamInput {
  if (source.className !== undefined) return source.clone();
  const like = model?.type === source.type ? model : undefined;
  if (source.type === "list") {
    return [...source].map((item, at) =>
      inputLike(item, like?.getAll(at)[0] ?? like?.getAll(-1)[0])
    );
  }
  if (source.type === "struct") {
    const members = new Map(
      source.entries().map((
        [key, member],
      ) => [key, inputLike(member, like?.getAll(key)[0])]),
    );
    return members.size === source.length ? members : source.clone();
  }
  if (source.type === "str" && model?.type === "quantity") {
    const value = readValueLike(model, source.value as string);
    if (!(value instanceof Misfit)) return makeScalar("quantity", value);
  }
  const isOpen = /^(int|str|bool)$/.test(source.type) ||
    (source.type === "f64" && model && model.type !== "int");
  return isOpen
    ? source.value as ParamInput
    : makeScalar(source.type as ScalarType, source.value);
}

/** Whether a node is in a tree with hashed keys, in which each number has a width. */
function needsWidth(node: Param | undefined): boolean {
  return !!node &&
    ((node.type === "struct" && typeof node.keys()[0] === "number") ||
      needsWidth(node.parent));
}

function holdsNumber(node: Param): boolean {
  return isContainer(node)
    ? childrenOf(node).some(holdsNumber)
    : /^(int|f64)$/.test(node.type);
}

/** Whether a node is from a format in which every value is text. */
function isTextOnly(node: Param | undefined): boolean {
  if (!node) return false;
  const file = decodedFrom(node) as
    | { codec: { isTextOnly?: boolean } }
    | undefined;
  return file?.codec.isTextOnly ?? isTextOnly(node.parent);
}

/** Reads text for a slot, in the type of one of its `models`. */
export async function inputFromText(
  slot: Slot,
  models: Param[],
  text: string,
  options: EditOptions,
): Promise<ParamInput> {
  const { onWarning: warn } = options;
  const type = options.type ?? (isTextOnly(slot.parent) ? "str" : undefined);
  if (type) return makeScalar(type, parseValue(type, text));
  const fail = (reason: string) =>
    refuse(
      slot.parent,
      `add ${/^[\w.+-]+$/.test(text) ? text : describe(text)} to`,
      reason,
    );
  const scalars = models.filter((model) => !isContainer(model));
  const isJson =
    (text === "null" && !models.some(({ type }) => isSized(type))) ||
    (/^\s*[[{]/.test(text) && scalars.length < models.length);
  if (scalars.length === 0 || isJson) {
    const source = await jsonOrText(text, options).catch((error) => {
      if (!(error instanceof FormatError)) throw error;
      throw fail(`${error.message}. To add it as text, give --type str`);
    });
    if (
      source.type !== "null" && models.length > 0 &&
      !models.some(({ type }) => type === source.type)
    ) {
      const remedy = isContainer(source)
        ? ""
        : ". To add it all the same, give --type";
      throw fail(
        `expected ${
          aType(models[0].type)
        } in JSON, as its neighbours are${remedy}`,
      );
    }
    if (/^(int|f64|str)$/.test(source.type) && needsWidth(slot.parent)) {
      throw fail(
        "no neighbour shows its type. Give one with --type, such as f32, i32 or hash",
      );
    }
    if (
      models.length === 0 && holdsNumber(source) && needsWidth(slot.parent)
    ) {
      throw fail(
        "no neighbour shows the types of its numbers. Use --copy PATH, or add " +
          `'${
            source.type === "list" ? "[]" : "{}"
          }' and then each value with --type`,
      );
    }
    return inputLike(source, models.find(({ type }) => type === source.type));
  }
  // Anything can be read as text, so that comes last.
  scalars.sort((a, b) => +(a.type === "str") - +(b.type === "str"));
  for (const model of scalars) {
    const value = readValueLike(model, text);
    if (value instanceof Misfit) continue;
    const node = makeScalar(model.type as ScalarType, value);
    if (scalars.every((other) => numberOverText(other, text))) {
      warn(
        `The number ${text} is added as a ${model.type}, like its neighbours. ${
          typeRemedy(model, text)
        }`,
      );
    } else if (isLabelled(model)) warnOfUnknownLabel(node, text, warn);
    return node;
  }
  const { reason } = readValueLike(scalars[0], text) as Misfit;
  const isFloat = scalars[0].type === "int" &&
    isFraction(readValue("f64", text));
  throw fail(
    `${reason}. For another type than its neighbours', add --type${
      isFloat ? " f64" : ""
    }`,
  );
}
