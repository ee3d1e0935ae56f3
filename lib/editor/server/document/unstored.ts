import { type Change, diff } from "../../../diff/public.ts";
import type { Param } from "../../../tree/mod.ts";

const WHAT_IS_LOST: Partial<Record<Change["kind"], string>> = {
  moved: "new position",
  retyped: "new type",
};

/**
 * A warning for each edit that a save left out, because the format has no way to
 * write it. `stored` is the file as it was read back.
 */
export function unstoredEdits(
  changes: readonly Change[],
  edited: Param,
  stored: Param,
): string[] {
  const made = new Map(changes.map((change) => [change.path, change]));
  return diff(stored, edited, { ordered: true })
    .filter(({ kind, path, before }) => {
      const change = made.get(path);
      return change?.kind === kind &&
        (!before || change.before?.equals(before));
    })
    .map(({ kind, path }) =>
      `The ${WHAT_IS_LOST[kind] ?? "edit"} of ${path || "the root"} was not ` +
      "saved: the file's format cannot store it"
    );
}
