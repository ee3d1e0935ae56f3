import { nameOf } from "../edit.ts";
import type { Param } from "../nodes/base.ts";
import { describe, readValue } from "../values/text.ts";

const spellsNumber = (text: string): boolean =>
  /\d/.test(text) && typeof readValue("f64", text) === "number";

/**
 * The warning for a number, or text that spells one, that is about to replace
 * other text or a hash. There is none if the old text is blank or a number too.
 */
export function numberOverText(old: Param, input: unknown): string | undefined {
  if (old._type !== "str" && old._type !== "hash") return undefined;
  const isNumber = typeof input === "string"
    ? spellsNumber(input)
    : old._type === "str" && ["number", "bigint"].includes(typeof input);
  if (!isNumber || old.equals(input as string)) return undefined;
  const text = String(old);
  if (text.trim() === "" || spellsNumber(text)) return undefined;
  const what = old._type === "str" ? "text" : "name";
  return `The number ${input} replaces the ${what} ${describe(text)} in ${
    nameOf(old)
  }`;
}
