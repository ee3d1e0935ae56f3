import {
  commonTail,
  DISTINCT,
  fieldOf,
  measure,
  namingField,
  TRIED,
} from "../../fill/mod.ts";
import { childrenOf, keysOf, peekMember } from "../../tree/internal.ts";
import { isContainer, sameKey } from "../../tree/mod.ts";
import type { Key, Param, ParamContainer } from "../../tree/mod.ts";
import type { RouteStep } from "../change.ts";
import { plainText } from "../route.ts";
import { scalarToken } from "./likeness.ts";

type Id = string | number | undefined;

/** How many rows are sought by a scan, before all are counted. */
const SCANS = 16;

/** The fields by which the rows of a list are told apart. */
export class RowIdentity {
  readonly #columns = new WeakMap<readonly Param[], Id[]>();

  constructor(
    readonly keys: readonly Key[],
    /** Whether only these fields identify a row, so that none is ever renamed. */
    readonly isStrict: boolean,
    readonly loose: boolean,
  ) {}

  /** What a row is matched by, if it has the fields. */
  of(row: Param): Id {
    if (this.keys.length === 1) return this.#token(row, this.keys[0]);
    const tokens = this.keys.map((key) => this.#token(row, key));
    return tokens.some((token) => token !== undefined)
      ? JSON.stringify(tokens)
      : undefined;
  }

  #token(row: Param, key: Key): Id {
    const node = peekMember(row, key);
    return node && !isContainer(node)
      ? scalarToken(node, this.loose)
      : undefined;
  }

  /** What each row of some versions is matched by. Rows that end all are read once. */
  columns(versions: readonly (readonly Param[])[]): Id[][] {
    const tail = commonTail(versions);
    let shared: Id[] | undefined;
    return versions.map((rows) => {
      let column = this.#columns.get(rows);
      if (column) return column;
      const read = (from: number, to?: number) =>
        rows.slice(from, to).map((row) => this.of(row));
      shared ??= read(rows.length - tail);
      column = read(0, rows.length - tail).concat(shared);
      this.#columns.set(rows, column);
      return column;
    });
  }

  /** Tells whether more than one of some rows has an identity. */
  repeatsIn(rows: readonly Param[]): (id: string | number) => boolean {
    let counts: Map<Id, number>;
    let scans = 0;
    return (id) => {
      if (scans++ < SCANS && !Number.isNaN(id)) {
        const [column] = this.columns([rows]);
        return column.includes(id, column.indexOf(id) + 1);
      }
      return (counts ??= this.count(rows)).get(id)! > 1;
    };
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
    const nodes = this.keys.map((key) => fieldOf(row, key));
    if (nodes.includes(undefined)) return { index };
    const texts = nodes.map((node) => plainText(node!));
    return {
      index,
      where: this.keys.map((key, at) => ({ key, text: texts[at] })),
    };
  }
}

/** The labels of value objects, as ParamTools has them: all but `value`. */
function labelsOf(rows: Iterable<Param>): Key[] {
  const labels = new Set<Key>();
  for (const row of rows as Iterable<ParamContainer>) {
    if (row.type !== "struct" || !keysOf(row).includes("value")) return [];
    for (const key of keysOf(row)) {
      if (key === "value" || key === "_auto") continue;
      if (!fieldOf(row, key) || labels.add(key).size > TRIED) return [];
    }
  }
  return [...labels];
}

/** Finds what identifies the rows in some versions of one list, the original first. */
export function identify(
  versions: readonly (readonly Param[])[],
  loose: boolean,
  key?: string,
): RowIdentity | undefined {
  const rows = () => versions.values().flatMap((some) => some);
  const model = rows().find((row) => row.type === "struct") as ParamContainer;
  if (!model) return undefined;
  const by = (key: Key, isStrict = false): RowIdentity => {
    // Beside a hash, text stands for its hash, as when one version is plain JSON.
    const isHash = versions.some(([row]) =>
      row && fieldOf(row, key)?.type === "hash"
    );
    return new RowIdentity([key], isStrict, loose || isHash);
  };
  const keyed = key !== undefined && rows().find((row) => fieldOf(row, key));
  if (keyed) {
    return by(
      keysOf(keyed as ParamContainer).find((own) => sameKey(own, key))!,
      true,
    );
  }
  const labels = labelsOf(rows());
  const named = ["id", "name", "key"].some((key) => labels.includes(key));
  if (labels.length > 0 && !named) {
    const identity = new RowIdentity(labels, true, loose);
    // A year may be all new, but a time or a reading that is was measured.
    const isMeasured = (key: Key): boolean => {
      if (fieldOf(model, key)?.type === "int" || versions[0].length < 2) {
        return false;
      }
      const { isUnique, persisting } = measure(by(key).columns(versions));
      return persisting < 0.5 && (isUnique || labels.length > 1);
    };
    if (
      measure(identity.columns(versions)).distinct >= DISTINCT &&
      !labels.some(isMeasured)
    ) {
      return identity;
    }
  }
  const identities = new Map<Key, RowIdentity>();
  const tried = (key: Key) =>
    identities.get(key) ?? identities.set(key, by(key)).get(key)!;
  const found = namingField(
    keysOf(model).map((key, at) => ({
      key,
      type: childrenOf(model)[at].type,
      values: () => tried(key).columns(versions),
    })).filter(({ key }) => key !== "value"),
  );
  return found && tried(found.key);
}
