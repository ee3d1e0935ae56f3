// A value's title, description, bounds and choices, from a model or the rules.
import { brief } from "../../../diff/summary.ts";
import { isDefaults } from "../../../model/defaults_file.ts";
import {
  isContainer,
  keyText,
  type Param,
  PathError,
  shownText,
} from "../../../tree/mod.ts";
import type { Guidance } from "../../protocol.ts";
import { addressOf, childrenIn, keyOf } from "../address.ts";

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
