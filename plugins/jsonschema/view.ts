// A tree as the JSON that a schema sees.
import {
  isContainer,
  type Key,
  keyText,
  type Param,
  Quantity,
} from "../../lib/plugin/mod.ts";

/** A tree as JSON, with the way back to its nodes. */
export interface View {
  readonly data: unknown;
  /** The nodes by pointer. As in the library's errors, no key is escaped. */
  readonly nodes: ReadonlyMap<string, Param>;
  /** The most times that one key occurs in one struct. */
  readonly repeats: number;
}

/**
 * `names` are the schema's names for hashes. JSON cannot repeat a key, so the view
 * has only repeat number `turn`, or else the last. The caller checks each in turn.
 */
export function viewOf(
  root: Param,
  names: ReadonlyMap<Key, string> = new Map(),
  turn = 0,
): View {
  const nodes = new Map<string, Param>();
  let repeats = 1;
  function visit(node: Param, pointer: string): unknown {
    nodes.set(pointer, node);
    if (node.type === "list") {
      return [...node].map((item, at) => visit(item, `${pointer}/${at}`));
    }
    if (isContainer(node)) {
      const groups = Map.groupBy(
        node.entries(),
        ([key]) => names.get(key) ?? keyText(key),
      );
      return Object.fromEntries([...groups].map(([name, members]) => {
        repeats = Math.max(repeats, members.length);
        const [, member] = members[turn] ?? members.at(-1);
        return [name, visit(member, `${pointer}/${name}`)];
      }));
    }
    const value = node.toJSON();
    if (node.type === "hash") return names.get(node.value as number) ?? value;
    if (value instanceof Quantity) return String(value);
    return typeof value === "bigint" ? Number(value) : value;
  }
  return { data: visit(root, "#"), nodes, repeats };
}

/** The exact value of an integer that a JavaScript number would round. */
export function bigintOf(node: Param | undefined): bigint | undefined {
  const value = node && !isContainer(node) && node.toJSON();
  return typeof value === "bigint" ? value : undefined;
}
