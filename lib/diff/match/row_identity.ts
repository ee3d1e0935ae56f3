import {
  DISTINCT,
  fieldOf,
  measure,
  namingField,
  TRIED,
} from "../../fill/mod.ts";
import { childrenOf, keysOf } from "../../tree/internal.ts";
import { isContainer, sameKey } from "../../tree/mod.ts";
import type { Key, Param, ParamContainer } from "../../tree/mod.ts";
import type { RouteStep } from "../change.ts";
import { plainText } from "../route.ts";
import { areDistinct, areSame, type Id } from "./columns.ts";
import { scalarToken } from "./likeness.ts";
import {
  cellAt,
  eachRow,
  firstStruct,
  joined,
  partsOf,
  quickColumn,
  type Rows,
} from "./rows.ts";

/** How many rows are sought by a scan, before all are counted. */
const SCANS = 16;

/** More rows than any rule for choosing a name asks for. */
const ENOUGH = 64;

/** The fields by which the rows of a list are told apart. */
export class RowIdentity {
  readonly #columns = new WeakMap<Rows, Id[]>();

  constructor(
    readonly keys: readonly Key[],
    /** Whether only these fields identify a row, so that none is ever renamed. */
    readonly isStrict: boolean,
    readonly loose: boolean,
  ) {}

  /** What a row is matched by, if it has the fields. */
  of(row: Param): Id {
    return this.#idAt([row], 0);
  }

  #idAt(rows: Rows, index: number): Id {
    if (this.keys.length === 1) return this.#token(rows, index, this.keys[0]);
    const tokens = this.keys.map((key) => this.#token(rows, index, key));
    return tokens.some((token) => token !== undefined)
      ? JSON.stringify(tokens)
      : undefined;
  }

  #token(rows: Rows, index: number, key: Key): Id {
    const node = cellAt(rows, index, key);
    return node && !isContainer(node)
      ? scalarToken(node, this.loose)
      : undefined;
  }

  /** What each row is matched by. The rows at the indexes in `skipped` are not read. */
  column(rows: Rows, skipped?: ReadonlyMap<number, unknown>): Id[] {
    if (skipped?.size) return this.#read(rows, skipped);
    let column = this.#columns.get(rows);
    if (column) return column;
    const parts = partsOf(rows);
    column = parts[0] === rows
      ? this.#read(rows)
      : ([] as Id[]).concat(...parts.map((part) => this.column(part)));
    this.#columns.set(rows, column);
    return column;
  }

  #read(rows: Rows, skipped?: ReadonlyMap<number, unknown>): Id[] {
    const quick = !skipped && this.keys.length === 1 &&
      quickColumn(rows, this.keys[0], this.loose);
    if (quick) return quick.tokens;
    const column = new Array<Id>(rows.length);
    for (let at = 0; at < column.length; at++) {
      column[at] = skipped?.has(at) ? undefined : this.#idAt(rows, at);
    }
    return column;
  }

  /** Whether some versions all have the same names, of which none repeats. */
  isUnchanged(versions: readonly Rows[]): boolean {
    const [first, ...others] = versions.map((rows) =>
      partsOf(rows).map((part) => this.column(part))
    );
    return others.every((parts) => areSame(parts, first)) && areDistinct(first);
  }

  /** The column of each of some versions, or a shorter one that measures the same. */
  columns(versions: readonly Rows[]): Id[][] {
    if (versions[0].length <= ENOUGH || !this.isUnchanged(versions)) {
      return versions.map((rows) => this.column(rows));
    }
    const first = partsOf(versions[0])
      .flatMap((part) => this.column(part).slice(0, ENOUGH));
    return versions.map(() => first);
  }

  /** Tells whether more than one of some rows has an identity. */
  repeatsIn(rows: Rows): (id: string | number) => boolean {
    let repeated: Set<Id>;
    let scans = 0;
    return (id) => {
      const column = this.column(rows);
      if (scans++ < SCANS && !Number.isNaN(id)) {
        return column.includes(id, column.indexOf(id) + 1);
      }
      if (!repeated) {
        const seen = new Set<Id>();
        repeated = new Set(
          column.filter((one) => seen.size === seen.add(one).size),
        );
      }
      return repeated.has(id);
    };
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
  versions: readonly Rows[],
  loose: boolean,
  key?: string,
): RowIdentity | undefined {
  const all = joined(...versions);
  const model = firstStruct(all);
  if (!model) return undefined;
  const by = (key: Key, isStrict = false): RowIdentity => {
    // Beside a hash, text stands for its hash, as when one version is plain JSON.
    const isHash = versions.some((rows) =>
      rows.length > 0 && fieldOf(rows.at(0)!, key)?.type === "hash"
    );
    return new RowIdentity([key], isStrict, loose || isHash);
  };
  const keyed = key !== undefined &&
    eachRow(all).find((row) => fieldOf(row, key));
  if (keyed) {
    return by(
      keysOf(keyed as ParamContainer).find((own) => sameKey(own, key))!,
      true,
    );
  }
  const labels = labelsOf(eachRow(all));
  const named = ["id", "name", "key"].some((key) => labels.includes(key));
  if (labels.length > 0 && !named) {
    const identity = new RowIdentity(labels, true, loose);
    // An integer label, such as a year, may have all new values. Any other label
    // that does is a measurement.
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
