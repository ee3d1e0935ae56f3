// Nodes as TypeScript source.
import { plainName, plainText } from "../../../diff/route.ts";
import {
  hash40,
  isContainer,
  type Key,
  type Param,
  Quantity,
  quote,
} from "../../../tree/mod.ts";

/** The names that the user typed for hashes. They may be in no label file. */
const typedNames = new Map<unknown, string>();

/** If a new value is the hash of the typed text, remembers that text as its name. */
export function noteName({ type, value }: Param, text: string): void {
  if (type === "hash" && hash40(text) === value) typedNames.set(value, text);
}

/** A key as source that needs no label file. */
export function keyLiteral(key: Key): string {
  return quote(typeof key === "number" ? plainName(key) : key);
}

/** What to assign to a scalar of the node's type, to give it the node's value. */
export function valueLiteral(node: Param): string {
  const { type, value } = node;
  if (value instanceof Quantity) {
    const number = Object.is(value.value, -0) ? "-0" : value.value;
    return `Param.quantity(${number}, ${quote(value.unit)}).value`;
  }
  const name = type === "hash" && typedNames.get(value);
  if (name) return quote(name);
  if (/^(str|hash|date)/.test(type)) return quote(plainText(node));
  return typeof value === "bigint"
    ? `${value}n`
    : `${node}`.replace(/\.0$/, "");
}

/** Source that makes a node, with its types. */
export function nodeLiteral(node: Param, indent = ""): string {
  if (node.type === "null") return "Param.null()";
  if (node.type === "quantity") {
    return valueLiteral(node).replace(/\.value$/, "");
  }
  if (!isContainer(node)) return `Param.${node.type}(${valueLiteral(node)})`;
  const inner = `${indent}  `;
  const block = (item: (key: Key, source: string) => string) =>
    node.entries().map(([key, child]) =>
      `\n${inner}${item(key, nodeLiteral(child, inner))},`
    ).join("") + (node.length > 0 ? `\n${indent}` : "");
  // A node with a class is written as plain data, which takes its siblings' class.
  if (node.type === "list") {
    const items = `[${block((_, source) => source)}]`;
    return node.className ? items : `Param.list(${items})`;
  }
  const pairs = `[${
    block((key, source) => `[${keyLiteral(key)}, ${source}]`)
  }]`;
  return node.className ? `new Map(${pairs})` : `Param.struct(${pairs})`;
}
