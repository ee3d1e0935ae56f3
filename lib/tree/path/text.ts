import { keyText, shownKey } from "../keys.ts";
import type { ParamContainer } from "../nodes/container.ts";
import type { Param } from "../param.ts";
import type { Key } from "../types.ts";
import { isHex } from "../values/hash.ts";
import { isBareKey, slipInValue, type Step } from "./parse.ts";

/** Text in JSON's quotes, with every invisible character escaped. */
export function quote(text: string): string {
  return JSON.stringify(text).replace(
    /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g,
    (char) => "\\u" + char.charCodeAt(0).toString(16).padStart(4, "0"),
  );
}

/** A key as it stands in a path: bare if it can be, else in quotes. */
export function keyInPath(key: Key): string {
  return quotedIfNeeded(key, shownKey(key));
}

function quotedIfNeeded(key: Key, name: string): string {
  const bare = isBareKey(name) || (typeof key === "number" && isHex(name));
  return bare ? name : quote(name);
}

/** The text that adds a key to a path. */
export function stepText(
  key: Key,
  isFirst: boolean,
  spell: (key: Key) => string = shownKey,
): string {
  const name = quotedIfNeeded(key, spell(key));
  return name[0] === '"' ? `[${name}]` : isFirst ? name : `.${name}`;
}

/** The text that adds the child at a position to its container's path. */
export function childStep(
  parent: ParamContainer,
  at: number,
  isFirst: boolean,
  spell: (key: Key) => string = shownKey,
): string {
  if (parent._type === "list") return `[${at}]`;
  const key = parent._keys[at];
  // Repeats are counted by the printed name, since that is what a path looks up.
  const name = spell(key);
  const repeats = parent._find(isHex(name) ? key : name);
  const repeat = repeats.length > 1 ? `#${repeats.indexOf(at)}` : "";
  return stepText(key, isFirst, spell) + repeat;
}

/** A node's path for a message, with the names that the user typed. */
export function pathOf(node: Param): string {
  return spellPath(node, shownKey);
}

/** Implements `Param.path`. It does not depend on the names that were typed. */
export function stablePathOf(node: Param): string {
  return spellPath(node, keyText);
}

function spellPath(node: Param, spell: (key: Key) => string): string {
  let path = "";
  for (let up = node._parent; up; node = up, up = up._parent) {
    path = childStep(up, up._indexOf(node), !up._parent, spell) + path;
  }
  return path;
}

/** Steps as a path that parses back to them. */
export function formatPath(steps: readonly Step[]): string {
  return steps.map((step, i) => {
    if (step.kind === "all" && step.isDeep) return i === 0 ? "**" : ".**";
    if (step.kind === "index") return `[${step.index}]`;
    if (step.kind === "key") {
      const repeat = step.repeat === undefined ? "" : `#${step.repeat}`;
      return stepText(step.key, i === 0) + repeat;
    }
    if (!step.tests) return "[*]";
    const tests = step.tests.map(({ key, text, operator }) => {
      const bare = /^(?!=)[^[\]",\p{C}]+$/u.test(text) &&
        text === text.trim() &&
        !(operator && slipInValue(text));
      return `${keyInPath(key)}${operator ?? "="}${bare ? text : quote(text)}`;
    });
    return `[${tests.join(",")}]`;
  }).join("");
}
