import { namedPath } from "../../../diff/match/align.ts";
import { keysOf } from "../../../tree/internal.ts";
import {
  isContainer,
  type Param,
  PathError,
  shownKey,
  shownText,
} from "../../../tree/mod.ts";
import { searchFor } from "../../../tree/path/search.ts";
import type { Address, Found, Output, View } from "../../protocol.ts";
import { addressOf, childrenIn, findAt, nodeAt } from "../address.ts";
import { rowOf } from "./layout.ts";
import type { Scenes } from "./scene.ts";
import { cellText } from "./sheet.ts";

const MOST_HITS = 60;

function byPath(root: Param, query: string): Param[] {
  try {
    return root.select(query);
  } catch (error) {
    if (error instanceof PathError) return [];
    throw error;
  }
}

/**
 * The nodes whose key or value contains one of the words, while the rest are in
 * their path. A row's text values count as part of the path, since they name it.
 * Nodes that contain the last word come first.
 */
function byWords(root: Param, words: string[]): Param[] {
  const [best, rest]: Param[][] = [[], []];
  const all = 2 ** words.length - 1;
  const seen = new Map<string, number>();
  const wordsIn = (text: string): number => {
    if (!seen.has(text)) {
      const lower = text.toLowerCase();
      const bit = (word: string, at: number) => +lower.includes(word) << at;
      seen.set(text, words.reduce((sum, word, at) => sum | bit(word, at), 0));
    }
    return seen.get(text)!;
  };
  (function walk(node: Param, above: number): void {
    if (!isContainer(node)) return;
    const [keys, children] = [keysOf(node), childrenIn(node)];
    for (const child of node.parent?.type === "list" ? children : []) {
      const isText = child.type === "str" || child.type === "hash";
      if (isText && keys.length > 0) above |= wordsIn(shownText(child));
    }
    children.forEach((child, at) => {
      const own = (at in keys ? wordsIn(shownKey(keys[at])) : 0) |
        (isContainer(child) ? 0 : wordsIn(shownText(child)));
      if (own && (own | above) === all) {
        (own >> words.length - 1 ? best : rest).push(child);
      }
      walk(child, own | above);
    });
  })(root, 0);
  return best.concat(rest);
}

/** Searches by path, then by words, and if both find nothing, as `paramkit find` does. */
export function search(root: Param, query: string): Found {
  const words = query.toLowerCase().match(/\S+/g)?.slice(0, 16);
  if (!words) return { count: 0, hits: [] };
  const selected = byPath(root, query.trim());
  const dotted = words.flatMap((word) => word.split(/(?<=\D)\.(?=\D)/));
  const matches = selected.length > 0 && /[.[]/.test(query)
    ? selected
    : [...new Set([...selected, ...byWords(root, dotted.slice(0, 16))])];
  const nodes = matches.length > 0 ? matches : searchFor(query.trim())(root);
  const hits = nodes.slice(0, MOST_HITS).map((node) => ({
    address: addressOf(node),
    path: namedPath(node),
    text: cellText(node),
  }));
  return { count: nodes.length, hits };
}

/** A view that shows a node, and its cell there. It keeps the grid if it can. */
export async function locate(
  scenes: Scenes,
  from: View,
  address: Address,
): Promise<Output<"locate">> {
  const root = await scenes.treeOf(from.commit);
  const node = nodeAt(root, address);
  const isInGrid = from.mode === "grid" &&
    node.parent?.parent !== undefined &&
    node.parent.parent === findAt(root, from.at);
  const above = address.map((_, depth) => address.slice(0, depth).join("."));
  let view: View = isInGrid ? from : {
    mode: "tree",
    at: [],
    open: [...new Set([...from.open, ...above])],
    commit: from.commit,
  };
  const wanted = isInGrid ? address.slice(0, -1) : address;
  if (rowOf((await scenes.of(view)).layout, wanted) < 0) {
    view = { ...view, filter: undefined };
  }
  const { id, layout } = await scenes.of(view);
  const row = rowOf(layout, wanted);
  const column = isInGrid
    ? layout.columns.findIndex((_, at) =>
      layout.cell(node.parent!, at) === node
    )
    : 0;
  return { view, layout: id, row: Math.max(row, 0), column };
}
