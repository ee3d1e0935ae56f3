import {
  DISTINCT,
  fieldOf,
  measure,
  namingField,
  TRIED,
} from "../../fill/mod.ts";
import { childrenOf, keysOf } from "../../tree/internal.ts";
import { sameKey } from "../../tree/mod.ts";
import type { Key, Param, ParamContainer } from "../../tree/mod.ts";
import type { RouteStep } from "../change.ts";
import { plainText } from "../route.ts";
import { scalarToken } from "./likeness.ts";

/** The fields by which the rows of a list are told apart. */
export class RowIdentity {
  constructor(
    readonly keys: readonly Key[],
    /** Whether only these fields identify a row, so that none is ever renamed. */
    readonly isStrict: boolean,
    readonly loose: boolean,
  ) {}

  /** What a row is matched by, if it has the fields. */
  of(row: Param): string | number | undefined {
    const tokens = this.keys.map((key) => {
      const node = fieldOf(row, key);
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
function labelsOf(rows: readonly Param[]): Key[] {
  const labels = new Set<Key>();
  for (const row of rows as ParamContainer[]) {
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
  const rows = versions.flat();
  const model = rows.find((row) => row.type === "struct") as ParamContainer;
  if (!model) return undefined;
  const valuesOf = (identity: RowIdentity) =>
    versions.map((some) => some.map((row) => identity.of(row)));
  const by = (key: Key, isStrict = false): RowIdentity => {
    // Beside a hash, text stands for its hash, as when one version is plain JSON.
    const isHash = versions.some(([row]) =>
      row && fieldOf(row, key)?.type === "hash"
    );
    return new RowIdentity([key], isStrict, loose || isHash);
  };
  const keyed = key !== undefined && rows.find((row) => fieldOf(row, key));
  if (keyed) {
    return by(
      keysOf(keyed as ParamContainer).find((own) => sameKey(own, key))!,
      true,
    );
  }
  const labels = labelsOf(rows);
  const named = ["id", "name", "key"].some((key) => labels.includes(key));
  if (labels.length > 0 && !named) {
    const identity = new RowIdentity(labels, true, loose);
    // A year may be all new, but a time or a reading that is was measured.
    const isMeasured = (key: Key): boolean => {
      if (fieldOf(model, key)?.type === "int" || versions[0].length < 2) {
        return false;
      }
      const { isUnique, persisting } = measure(valuesOf(by(key)));
      return persisting < 0.5 && (isUnique || labels.length > 1);
    };
    if (
      measure(valuesOf(identity)).distinct >= DISTINCT &&
      !labels.some(isMeasured)
    ) {
      return identity;
    }
  }
  const found = namingField(
    keysOf(model).map((key, at) => ({
      key,
      type: childrenOf(model)[at].type,
      values: () => valuesOf(by(key)),
    })).filter(({ key }) => key !== "value"),
  );
  return found && by(found.key);
}
