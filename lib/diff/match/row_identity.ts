import { childrenOf, keysOf, soleMember } from "../../tree/internal.ts";
import { isContainer } from "../../tree/mod.ts";
import type { Key, Param, ParamContainer } from "../../tree/mod.ts";
import type { RouteStep } from "../change.ts";
import { plainHash, plainText } from "../route.ts";
import { scalarToken } from "./likeness.ts";

/** Keys that name a row, known by their hashes so that no label file is needed. */
const NAMING = ["id", "name", "key", "kind", "label", "index", "year", "date"];
/** The types that may identify a row under any key, best first. */
const NAMELIKE = ["hash", "str", "date", "datetime"];
/** The share of a field's values that must differ for it to identify rows. */
const DISTINCT = 0.8;
/** How many fields are tried, so that wide rows take no longer than narrow ones. */
const TRIED = 6;

function field(row: Param, key: Key): Param | undefined {
  const node = soleMember(row, key);
  return node && !isContainer(node) ? node : undefined;
}

/** The fields by which the rows of a list are told apart. */
export class RowIdentity {
  constructor(
    readonly keys: readonly Key[],
    /** Whether rows are value objects, which only their labels identify. */
    readonly labelled: boolean,
    readonly loose: boolean,
  ) {}

  /** What a row is matched by, if it has the fields. */
  of(row: Param): string | number | undefined {
    const tokens = this.keys.map((key) => {
      const node = field(row, key);
      return node && scalarToken(node, this.loose);
    });
    if (tokens.length === 1) return tokens[0];
    return tokens.some((token) => token !== undefined)
      ? JSON.stringify(tokens)
      : undefined;
  }

  /** How often each identity occurs among rows. */
  count(rows: Iterable<Param>): Map<string | number, number> {
    const counts = new Map<string | number, number>();
    for (const row of rows) {
      const id = this.of(row);
      if (id !== undefined) counts.set(id, (counts.get(id) ?? 0) + 1);
    }
    return counts;
  }

  /** The step to a row: by its fields if it has them all, else by its index. */
  step(row: Param, index: number): RouteStep {
    const nodes = this.keys.map((key) => field(row, key));
    if (nodes.includes(undefined)) return { index };
    const texts = nodes.map((node) => plainText(node!));
    return {
      index,
      where: this.keys.map((key, at) => ({ key, text: texts[at] })),
    };
  }
}

/** Lower is better, and below 0 is no use. */
function rank(key: Key, node: Param): number {
  const kind = NAMELIKE.indexOf(node.type);
  if (kind < 0 && !/^(int|[iu]\d+)$/.test(node.type)) return -1;
  const hash = plainHash(key);
  const named = NAMING.findIndex((name) => plainHash(name) === hash);
  if (named >= 0) return kind >= 0 || named === 0 ? 0 : 3;
  if (kind >= 0) return kind === 0 ? 1 : 2;
  return typeof key === "string" && /(_id|Id|ID)$/.test(key) ? 3 : -1;
}

/** The labels of value objects, as ParamTools has them: all but `value`. */
function labelsOf(rows: readonly Param[]): Key[] {
  const labels = new Set<Key>();
  for (const row of rows as ParamContainer[]) {
    if (row.type !== "struct" || !keysOf(row).includes("value")) return [];
    for (const key of keysOf(row)) {
      if (key === "value" || key === "_auto") continue;
      if (!field(row, key) || labels.add(key).size > TRIED) return [];
    }
  }
  return [...labels];
}

/** Finds what identifies the rows in some versions of one list, if anything does. */
export function identify(
  versions: readonly (readonly Param[])[],
  loose: boolean,
): RowIdentity | undefined {
  const rows = versions.flat();
  const model = rows.find((row) => row.type === "struct") as ParamContainer;
  if (!model) return undefined;
  const distinct = (identity: RowIdentity): number =>
    versions.reduce((sum, some) => sum + identity.count(some).size, 0) /
    rows.length;
  const labels = labelsOf(rows);
  const named = ["id", "name", "key"].some((key) => labels.includes(key));
  if (labels.length > 0 && !named) {
    const identity = new RowIdentity(labels, true, loose);
    if (distinct(identity) >= DISTINCT) return identity;
  }
  const candidates = keysOf(model)
    .map((key, at) => ({ key, rank: rank(key, childrenOf(model)[at]) }))
    .filter(({ key, rank }) => rank >= 0 && key !== "value")
    .sort((a, b) => a.rank - b.rank).slice(0, TRIED);
  // Beside a hash, text stands for its hash, as when one version is plain JSON.
  const isHash = (key: Key): boolean =>
    versions.some(([row]) => row && field(row, key)?.type === "hash");
  return candidates.values()
    .map(({ key }) => new RowIdentity([key], false, loose || isHash(key)))
    .find((identity) => distinct(identity) >= DISTINCT);
}
