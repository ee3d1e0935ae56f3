import { fileOf, placed, placeOf, scalarText } from "../../tree/mod.ts";
import type { Param, WarningHandler } from "../../tree/mod.ts";
import { namedPath } from "../match/align.ts";
import { overwrite } from "../reshape.ts";

/** How many warnings of one kind a patch gives in full. */
const SHOWN = 10;

/** What patches that are applied in turn have to tell the user. */
export class PatchLog {
  /** The patch that last set each value. */
  readonly #setters = new Map<Param, string>();
  readonly #counts = new Map<string, number>();
  #file: string | undefined;

  constructor(readonly onWarning: WarningHandler) {}

  /** Applies one patch, and then sums up the warnings that were left out. */
  record(patch: Param | undefined, apply: () => void): void {
    this.#file = patch && fileOf(patch);
    this.#counts.clear();
    apply();
    for (const [kind, count] of this.#counts) {
      if (count <= SHOWN) continue;
      this.onWarning(
        placed(`…and ${count - SHOWN} more ${kind}`, { file: this.#file }),
      );
    }
  }

  /** Warns at a node of the patch. `kind` is a plural that sums up such warnings. */
  warn(kind: string, source: Param | undefined, message: () => string): void {
    const count = (this.#counts.get(kind) ?? 0) + 1;
    this.#counts.set(kind, count);
    if (count <= SHOWN) {
      this.onWarning(placed(message(), source ? placeOf(source) : {}));
    }
  }

  /** Sets a scalar, with a warning if that undoes an earlier patch. */
  set(target: Param, value: Param, source: Param | undefined): void {
    if (target.equals(value)) return;
    const setter = this.#setters.get(target);
    if (setter) {
      this.warn(
        "values of earlier patches were overwritten",
        source,
        () =>
          `${namedPath(target)} becomes ${scalarText(value)}, over the ` +
          `${scalarText(target)} from ${setter}`,
      );
    }
    overwrite(target, value);
    if (this.#file) this.#setters.set(target, this.#file);
  }
}
