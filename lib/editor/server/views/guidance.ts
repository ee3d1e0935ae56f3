// What helps with choosing a value: a model's words, bounds, choices and labels.
import { brief } from "../../../diff/summary.ts";
import { readLimited } from "../../../io/files.ts";
import { isDefaults } from "../../../model/defaults_file.ts";
import {
  hashLabel,
  isContainer,
  keyText,
  type Param,
  PathError,
  shownText,
  toHash,
} from "../../../tree/mod.ts";
import { decodeText } from "../../../text/decode.ts";
import type { Guidance } from "../../protocol.ts";
import { addressOf, childrenIn, keyOf } from "../address.ts";

const MOST_COMPLETIONS = 10;
/** A character of a field in a label file. */
const LETTER = String.raw`[^\r\n\t,;"]`;

function member(node: Param | undefined, key: string): Param | undefined {
  return node?.type === "struct" ? node.getAll(key)[0] : undefined;
}

/** The validators that a rule file has for a node. */
function rulesFor(node: Param, rules: Param | undefined): Param[] {
  return (rules?.type === "struct" ? rules.entries() : []).filter(([path]) => {
    try {
      return node.root.select(keyText(path)).includes(node);
    } catch (error) {
      // In a plugin's kind of rule file, the keys need not be paths.
      if (error instanceof PathError) return false;
      throw error;
    }
  }).map(([, validators]) => validators);
}

export function guidanceFor(node: Param, rules?: Param): Guidance {
  const { root } = node;
  const record = isDefaults(root)
    ? childrenIn(root)[addressOf(node)[0]]
    : undefined;
  const own = member(record, "validators");
  const isValue = keyOf(node) === "value";
  const ruled = rulesFor(node, rules);
  const bounds = [own, ...ruled].flatMap((validators) =>
    ["range", "date_range"].flatMap((kind) =>
      ["min", "max", "step"].flatMap((side) => {
        const bound = member(member(validators, kind), side);
        return bound ? `${side} ${brief(bound)}` : [];
      })
    )
  );
  const choices = [...isValue ? [own] : [], ...ruled]
    .map((validators) => member(member(validators, "choice"), "choices"))
    .find(Boolean);
  return {
    title: member(record, "title")?.toString(),
    description: member(record, "description")?.toString(),
    bounds,
    choices: choices && !isContainer(node)
      ? childrenIn(choices).map(shownText)
      : [],
  };
}

/** Completes hashes from label files, which it reads on first need. */
export function labelCompleter(
  files: readonly string[] = [],
): (typed: string) => string[] {
  let text: string | undefined;
  return (typed) => {
    if (typed === "") return [];
    text ??= files.map((file) =>
      decodeText(readLimited(file).bytes, { file, warn() {} }).text
    ).join("\n");
    const part = RegExp.escape(typed);
    const found = new Set<string>();
    // First the labels that start with the text, and then those that hold it.
    for (
      const start of [
        `(?<!${LETTER})()${part}`,
        `${part}(?<=(${LETTER}*)${part})`,
      ]
    ) {
      for (
        const [end, before] of text.matchAll(
          new RegExp(`${start}${LETTER}*`, "gi"),
        )
      ) {
        const word = before + end;
        if (word.startsWith("0x") || hashLabel(toHash(word)) !== word) continue;
        if (found.add(word).size === MOST_COMPLETIONS) return [...found];
      }
    }
    return [...found];
  };
}
