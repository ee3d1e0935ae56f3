import { readLimited } from "../../../io/files.ts";
import { decodeText } from "../../../text/decode.ts";
import { hashLabel, toHash } from "../../../tree/mod.ts";

const MOST_COMPLETIONS = 10;
/** A character of a field in a label file. */
const LETTER = String.raw`[^\r\n\t,;"]`;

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
    // First the labels that start with the text, and then those that contain it.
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
