// What setting, adding and removing by a path have in common.
import { childrenOf } from "../../tree/internal.ts";
import {
  describe,
  FormatError,
  hashLabel,
  isContainer,
  isHex,
  isSized,
  makeScalar,
  nameOf,
  numberOverText,
  type Param,
  parsePath,
  type ScalarType,
  selectAll,
  type Step,
  type WarningHandler,
} from "../../tree/mod.ts";

/** How the text of a value is read. */
export interface EditOptions {
  /** The type to give it, in place of the one that is there. */
  type?: ScalarType;
  readJson(text: string): Promise<Param>;
  onWarning: WarningHandler;
}

/** A value that was read from a file. */
export interface Source {
  tree: Param;
  name: string;
}

/** Whether some steps are meant to match many nodes. */
export function isWide(steps: readonly Step[]): boolean {
  return steps.some(({ kind }) => kind === "all" || kind === "filter");
}

/** What a path matches. A miss is an error, as is a key that repeats in a plain path. */
export function nodesAt(root: Param, path: string): Param[] {
  return isWide(parsePath(path))
    ? selectAll(root, path, true)
    : [root.at(path)];
}

/** A value with no type to take: JSON if it is or looks like that, else text. */
export async function jsonOrText(
  text: string,
  options: EditOptions,
): Promise<Param> {
  try {
    return await options.readJson(text);
  } catch (error) {
    if (!(error instanceof FormatError) || /^\s*[[{"]/.test(text)) throw error;
    return makeScalar("str", text);
  }
}

/** Whether a node's hash has a label, as it does when the label file is loaded. */
export function isLabelled(node: Param): boolean {
  return node.type === "hash" && !isHex(hashLabel(node.value as number));
}

/** Any name is a hash, so where labels are known a misspelt one gets a warning. */
export function warnOfUnknownLabel(
  node: Param,
  text: string,
  warn: WarningHandler,
): void {
  if (node.type !== "hash" || isLabelled(node) || !text || isHex(text)) return;
  warn(`No label is spelt ${describe(text)}, so it is stored as ${node}`);
}

/** What an edit did that may not be meant, and how to say what is. */
export interface Doubt {
  fact: string;
  remedy: string;
}

const KEYWORD = /^(true|false|null)$/i;

/** The flags that store text as the value it spells, or in the type of `like`. */
export function typeRemedy(like: Param, text: string): string {
  const beside = like.parent && isContainer(like.parent)
    ? childrenOf(like.parent)
    : [like];
  const [whole, float] = beside.some(({ type }) => isSized(type))
    ? ["i32", "f32"]
    : ["int", "f64"];
  const [what, type] = KEYWORD.test(text)
    ? [text, text === "null" ? "null" : "bool"]
    : ["a number", /^\s*[-+]?\d+\s*$/.test(text) ? whole : float];
  return `For ${what}, add --type ${type}. If it is meant as it is, add --type ${like.type}`;
}

/** The doubt about a number, `true`, `false` or `null` that stays text in `old`. */
export function storedAsText(old: Param, text: string): Doubt | undefined {
  const isKeyword = old.type === "str" && /^(true|false|null)$/.test(text) &&
    String(old).trim() !== "" && !KEYWORD.test(String(old));
  if (!isKeyword && !numberOverText(old, text)) return undefined;
  const what = old.type === "str" ? "text" : "name";
  return {
    fact: `${text} is stored as the ${what} ${
      describe(text)
    }, and replaces the ${what} ${describe(String(old))} in ${nameOf(old)}`,
    remedy: typeRemedy(old, text),
  };
}
