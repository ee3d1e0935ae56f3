import { type Param, ParamError } from "../tree/mod.ts";
import type { Issue } from "../validate/issue.ts";

// Every edit of any file calls this module, so it imports the model only for a defaults file.

const SCHEMA_KEYS = ["labels", "additional_members", "operators", "dims"];
const RECORD_KEYS = ["title", "type", "value", "validators"];

/**
 * Whether a tree looks like a ParamTools defaults file, even a faulty one. A tree
 * that is not `expected` to be one needs more of the usual keys.
 */
export function isDefaults(tree: Param, expected = false): boolean {
  const isNamed = tree.type === "struct" && typeof tree.keys()[0] === "string";
  if (!isNamed) return false;
  const count = (node: Param, keys: string[]): number =>
    node.type === "struct" ? keys.filter((key) => node.has(key)).length : 0;
  const least = expected ? 2 : 3;
  // A sample spares a large file the cost of opening every member.
  const step = tree.length > 500 ? Math.ceil(tree.length / 100) : 1;
  const members = [...tree], half = Math.ceil(tree.length / step) / 2;
  let others = 0;
  for (let at = 0; at < tree.length && others <= half; at += step) {
    if (count(members[at], RECORD_KEYS) < least) others++;
  }
  return others <= half ||
    tree.getAll("schema").some((node) => count(node, SCHEMA_KEYS) > 0);
}

/**
 * If `before` is a defaults file, the problems that `after` has and `before` did not.
 * All are warnings, since the next edit may fix them.
 */
export async function checkDefaultsEdit(
  before: Param,
  after: Param,
): Promise<Issue[]> {
  if (!isDefaults(before)) return [];
  const { checkDefaults, editsOfFilled } = await import("./check_defaults.ts");
  const problemsOf = (tree: Param): Issue[] => {
    try {
      return checkDefaults(tree, {}, before);
    } catch (error) {
      if (!(error instanceof ParamError)) throw error;
      const { file, line, column, reason: message } = error;
      return [{ file, line, column, level: "error", message }];
    }
  };
  const key = ({ param, message }: Issue): string => `${param} ${message}`;
  const found = problemsOf(after);
  const old = Map.groupBy(found.length > 0 ? problemsOf(before) : [], key);
  return found.filter((issue) => !old.get(key(issue))?.pop())
    .map((issue): Issue => ({ ...issue, level: "warn" }))
    .concat(editsOfFilled(before, after));
}
