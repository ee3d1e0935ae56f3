// Updates a patch that a person wrote, and keeps their spelling and order.
import { isHex, type Key, Param } from "../../tree/mod.ts";
import { plainHash } from "../route.ts";

/** What a name and its hash in hex have in common. */
function hashOf(name: Key): number {
  return typeof name === "string" && isHex(name) ? +name : plainHash(name);
}

function membersOf(node?: Param): Map<number, Param> {
  const entries = node?.type === "struct" ? node.entries() : [];
  return new Map(entries.map(([key, one]) => [hashOf(key), one]));
}

/**
 * The patch `after`, with the spellings, order and entries without effect of `written`.
 * `before` is what `written` would be if it had been made as `after` was.
 */
export function carry(
  written: Param | undefined,
  before: Param | undefined,
  after: Param,
): Param {
  if (written?.type === "struct" && after.type === "struct") {
    const [own, was, is] = [written, before, after].map(membersOf);
    const kept = written.entries().flatMap(([key, node]) => {
      const [from, to] = [was.get(hashOf(key)), is.get(hashOf(key))];
      if (from && !to) return [];
      return [[key, to ? carry(node, from, to) : node.clone()] as const];
    });
    const added = after.entries().filter(([key]) => !own.has(hashOf(key)))
      .map(([key, node]) => [key, node.clone()] as const);
    return Param.struct([...kept, ...added]);
  }
  if (written && before?.equals(after)) return written.clone();
  if (written?.type !== "list" || after.type !== "list") return after.clone();
  const [own, was] = [[...written], before?.type === "list" ? [...before] : []];
  return Param.list([...after].map((item, at) => {
    if (item.type !== "str") return carry(own[at], was[at], item);
    const isSame = (one: Param) =>
      one.type === "str" && hashOf(String(one)) === hashOf(String(item));
    return (own.find(isSame) ?? item).clone();
  }));
}
