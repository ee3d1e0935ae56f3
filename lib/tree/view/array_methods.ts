// Array methods that move a list's nodes, and so keep their types and comments.
import { nameOf } from "../edit.ts";
import { ValueError } from "../errors.ts";
import { warnAt } from "../meaning/warn.ts";
import type { ParamContainer } from "../nodes/container.ts";
import { isContainer } from "../nodes/is_container.ts";
import { Param } from "../param.ts";
import type { ParamInput } from "../types.ts";
import { describe } from "../values/text.ts";
import { unview } from "./binding.ts";

/** How a list's nodes stand for an array's items. */
export interface Items {
  read(node: Param): unknown;
  /** Whether a misuse that loses nothing gets a warning, and is not refused. */
  isLenient?: boolean;
  /** May refuse the items that are to join a list. */
  check?(list: ParamContainer, inputs: unknown[]): void;
  /** Makes an edit in which some nodes leave their container. */
  drop?(leaving: Param[], edit: () => void): void;
}

/** The methods that add, remove or move items. */
export const RESHAPING = "push pop shift unshift splice sort reverse".split(
  " ",
);

const asText = (a: unknown, b: unknown) =>
  `${a}` < `${b}` ? -1 : `${a}` > `${b}` ? 1 : 0;

/** Gives a list other items in one edit. Those that it has keep their nodes. */
export function replaceItems(
  list: ParamContainer,
  items: unknown[],
  { read, drop, isLenient }: Items,
): void {
  const old = list._children;
  const most = Math.min(old.length, items.length);
  let [start, tail] = [0, 0];
  while (start < most && old[start] === items[start]) start++;
  while (start + tail < most && old.at(-1 - tail) === items.at(-1 - tail)) {
    tail++;
  }
  const free = new Set(old.slice(start, old.length - tail));
  const count = free.size;
  const next = items.slice(start, items.length - tail);
  if (count === 0 && next.length === 0) return;
  const claim = (node: unknown) =>
    free.delete(node as Param) ? node as Param : undefined;
  // A node that is named twice stays where it is, and the other place gets a copy.
  const kept = next
    .map((item, at) => item === old[start + at] ? claim(item) : undefined)
    .map((node, at) => node ?? claim(next[at]));
  const isPlain = (item: unknown) => !(item instanceof Param);
  const scalars = Map.groupBy(
    next.some(isPlain)
      ? [...free].filter((n) => !isContainer(n)).reverse()
      : [],
    read,
  );
  const taken = kept.map((node, at) =>
    node ??
      (Object.is(next[at], -0) ? node : claim(scalars.get(next[at])?.pop()))
  );
  function typed(at: number): unknown {
    try {
      return list._typed(next[at], Math.min(start + at, old.length));
    } catch (error) {
      if (!isLenient || !(error instanceof ValueError)) throw error;
      warnAt(
        list,
        `${describe(next[at])} does not fit the types in ${
          nameOf(list)
        }, so it keeps its own`,
      );
      return next[at];
    }
  }
  const added = list._adopt(
    [...next.keys()].filter((at) => !taken[at])
      .map(typed),
  ).reverse();
  const nodes = taken.map((node) => node ?? added.pop()!);
  const edit = () => void list._splice(start, count, nodes, []);
  if (drop) drop([...free], edit);
  else edit();
}

/** Runs an array method on a list, and gives what an array would. */
export function runArrayMethod(
  list: ParamContainer,
  method: string | symbol,
  args: unknown[],
  items: Items,
): unknown {
  const inputs = args.map(unview);
  items.check?.(list, inputs);
  if (method === "push") return list.push(...inputs as ParamInput[]).length;
  const nodes = [...list._children];
  if (method === "sort") {
    const values = new Map(nodes.map((node) => [node, items.read(node)]));
    const compare = (args[0] ?? asText) as typeof asText;
    inputs[0] = (a: Param, b: Param) => compare(values.get(a), values.get(b));
  }
  const result = Reflect.get(nodes, method).apply(nodes, inputs);
  replaceItems(list, nodes, items);
  if (result === nodes) return list;
  if (Array.isArray(result)) return result.map((node) => items.read(node));
  return result instanceof Param ? items.read(result) : result;
}
