import { isContainer } from "../nodes/is_container.ts";
import type { Param } from "../param.ts";
import type { Key, ParamType, ScalarType, Value } from "../types.ts";
import { isNumeric, Misfit } from "../values/fit.ts";
import { hashLabel, isHex, tryHash } from "../values/hash.ts";
import type { Quantity } from "../values/quantity.ts";
import { readValue } from "../values/text.ts";

/** A function that works out its answer once for each input. */
function remembered<K, V>(answer: (key: K) => V): (key: K) => V {
  const known = new Map<K, V>();
  return (key) => {
    if (!known.has(key)) known.set(key, answer(key));
    return known.get(key)!;
  };
}

const folded = (text: string) => text.normalize().toLowerCase();

/**
 * Makes a search for text, which gives the nodes of a tree whose key or value
 * matches, in order. Names and text match in part and in any case, and numbers by
 * value. A hash also matches its whole name, which needs no labels.
 */
export function searchFor(text: string): (root: Param) => Param[] {
  const [part, hash] = [folded(text), tryHash(text)];
  const contains = (whole: string) => folded(whole).includes(part);
  const matchesName = remembered((name: Key) => {
    if (typeof name === "string") return contains(name);
    const label = hashLabel(name);
    // Hex digits would match "face" or "12" by chance.
    return name === hash || (!isHex(label) && contains(label));
  });
  const readAs = remembered((type: ParamType) =>
    readValue(type as ScalarType, text)
  );
  const equals = (type: ParamType, value: Value) =>
    readAs(type) === value || Object.is(readAs(type), value);
  const isNumber = !(readAs("f64") instanceof Misfit);

  function matchesValue(node: Param): boolean {
    const { type, value } = node;
    if (type === "hash") return matchesName(value as number);
    if (type === "bool" || type === "null" || isNumeric(type as ScalarType)) {
      return equals(type, value);
    }
    if (type !== "quantity") return contains(String(node));
    const { value: amount, unit } = value as Quantity;
    if (isNumber) return equals("f64", amount);
    const wanted = readAs(type);
    return wanted instanceof Misfit ? contains(unit) : node.equals(wanted);
  }

  return (root) => {
    const found: Param[] = [];
    function visit(node: Param, keyMatches: boolean): void {
      if (keyMatches || (!isContainer(node) && matchesValue(node))) {
        found.push(node);
      }
      if (!isContainer(node)) return;
      const keys = node._type === "struct" ? node._keys : undefined;
      node._children.forEach((child, at) =>
        visit(child, keys !== undefined && matchesName(keys[at]))
      );
    }
    visit(root, false);
    return found;
  };
}
