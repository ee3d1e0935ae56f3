// Text keys that differ, such as a name and its hex, may be one hash.
import {
  type EncodeContext,
  isContainer,
  type Param,
} from "../../lib/plugin/basics.ts";
import { hashOfKey, unchangedIn } from "./hash_table.ts";

interface Overridden {
  struct: Param;
  key: string;
  by: string;
}

/** Each text key for which a later one of its struct is another spelling. */
function findOverridden(node: Param, found: Overridden[] = []): Overridden[] {
  if (!isContainer(node) || unchangedIn(node)) return found;
  for (const child of node) findOverridden(child, found);
  if (node.type !== "struct") return found;
  const names = node.keys().filter((key) => typeof key === "string");
  const last = new Map(names.map((key) => [hashOfKey(key), key]));
  for (const key of last.size < names.length ? new Set(names) : []) {
    const by = last.get(hashOfKey(key))!;
    if (by !== key) found.push({ struct: node, key, by });
  }
  return found;
}

/** The tree, or a copy that has only the last spelling of each key. Repeats stay. */
export function withoutRespellings(root: Param, context: EncodeContext): Param {
  const found = findOverridden(root);
  if (found.length === 0) return root;
  const [{ struct: { path }, key, by }] = found;
  const more = found.length > 1 ? `, and so for ${found.length - 1} more` : "";
  context.warn(
    `${key} and ${by} in ${path || "the root"} are one key in prc. ` +
      `The later is written${more}`,
  );
  const copy = root.clone();
  for (const { struct, key } of findOverridden(copy)) {
    struct.setStruct(struct.entries().filter(([other]) => other !== key));
  }
  return copy;
}
