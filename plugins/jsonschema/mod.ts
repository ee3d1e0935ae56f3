/**
 * JSON Schema, drafts 2020-12 and 7, wherever a rule file is accepted.
 *
 * @module
 */
import type { Param, Plugin } from "../../lib/plugin/mod.ts";

/** In paramkit's own rules every value is a struct, so another type means a schema. */
function has(node: Param, keys: string[], type: string): boolean {
  return node.type === "struct" &&
    keys.some((key) => node.getAll(key).some((one) => one.type === type));
}

function looksLikeSchema(node: Param): boolean {
  if (node.type !== "struct") return false;
  return has(node, ["type", "$ref", "$id"], "str") ||
    has(
      node,
      ["type", "required", "enum", "allOf", "anyOf", "oneOf"],
      "list",
    ) ||
    node.getAll("properties").some((members) =>
      members.type === "struct" &&
      [...members.entries()].some(([, one]) => looksLikeSchema(one))
    );
}

/** The rule format `jsonschema`. */
const jsonschema: Plugin = {
  name: "jsonschema",
  ruleFormats: [{
    name: "jsonschema",
    detect: (rules) =>
      has(rules, ["$schema"], "str") || (looksLikeSchema(rules) && "maybe"),
    compile: async (rules, context) =>
      (await import("./compile.ts")).compile(rules, context),
  }],
};

export default jsonschema;
