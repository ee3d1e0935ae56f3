// Keeps a view and a selection on their nodes when positions change: after an
// edit, an outside change, a new order, or on the way to another commit.
import type {
  Address,
  Carried,
  Point,
  Selection,
  View,
} from "../../protocol.ts";
import { addressOf, findAt } from "../address.ts";
import { Comparison } from "../document/comparison.ts";
import { layOut, rowOf } from "./layout.ts";
import type { Scenes } from "./scene.ts";

/**
 * The view and the selection in the current layout, or nothing if the layout is the
 * same. The addresses and columns in `view` refer to the page's layout.
 */
export async function carry(
  scenes: Scenes,
  view: View,
  { layout: id, cursor, anchor, rowMoves }: Selection,
): Promise<Carried | undefined> {
  const { document } = scenes;
  const was = scenes.shown(id);
  const old = was?.movedAt === undefined
    ? was && await scenes.treeOf(was.view.commit)
    : document.treeAt(was.movedAt);
  if (!was || !old) return { view, cursor, anchor: cursor, isLost: true };

  const tree = await scenes.treeOf(view.commit);
  const comparison = new Comparison(old, tree);
  const follow = (address: Address): Address | undefined => {
    if (old === tree) return address;
    const node = findAt(old, address);
    const now = node && comparison.counterpart(node);
    return now && addressOf(now);
  };
  if (old !== tree) {
    const at = follow(view.at);
    const open = view.open.flatMap((name) =>
      follow(name ? name.split(".").map(Number) : [])?.join(".") ?? []
    );
    const { commit, sort } = view;
    view = at ? { ...view, at, open } : { mode: "tree", at: [], open, commit };
    if (at && sort) {
      const column = layOut(tree, { mode: "grid", at, open }).columns
        .indexOf(was.layout.columns[sort.column]);
      view.sort = column < 0 ? undefined : { ...sort, column };
    }
  }
  let scene = await scenes.of(view);
  if (scene.id === id) return undefined;

  const moves = new Map(
    rowMoves?.revision === document.movedAt
      ? rowMoves.moves.map(([from, to]) => [String(from), to])
      : [],
  );
  const newAddress = (address?: Address) =>
    address && (moves.get(String(address)) ?? follow(address));
  const target = newAddress(was.layout.rows[cursor.row]);
  if (target && view.filter && rowOf(scene.layout, target) < 0) {
    scene = await scenes.of(view = { ...view, filter: undefined });
  }
  const { rows, columns } = scene.layout;
  const row = target ? rowOf(scene.layout, target) : -1;
  const column = columns.indexOf(was.layout.columns[cursor.column]);
  if (row < 0 || column < 0) {
    const near = { ...cursor, row: row < 0 ? cursor.row : row };
    const isLost = was.layout.rows.length > 0;
    return { view, cursor: near, anchor: near, isLost };
  }
  // A block stays selected only if it still covers exactly the same cells.
  const [down, across] = [row - cursor.row, column - cursor.column];
  const between = (side: keyof Point) =>
    Array.from(
      { length: Math.abs(cursor[side] - anchor[side]) + 1 },
      (_, n) => Math.min(cursor[side], anchor[side]) + n,
    );
  const isWhole =
    between("row").every((at) =>
      String(newAddress(was.layout.rows[at])) ===
        String(rows[at + down] ?? "none")
    ) && between("column").every((at) =>
      was.layout.columns[at] === columns[at + across]
    );
  return {
    view,
    cursor: { row, column },
    anchor: isWhole
      ? { row: anchor.row + down, column: anchor.column + across }
      : { row, column },
    isLost: false,
  };
}
