import type { PatchContext } from "../../plugin/patch/format.ts";
import {
  aType,
  fileOf,
  placed,
  placeOf,
  scalarText,
  stepText,
} from "../../tree/mod.ts";
import type { Param, ParamContainer, WarningHandler } from "../../tree/mod.ts";
import { checkDepth } from "../diff.ts";
import { align, namedPath } from "../match/align.ts";
import { Likeness } from "../match/likeness.ts";
import { rowRules } from "../match/rules.ts";
import { overwrite } from "../reshape.ts";
import { MemberIndex, plainHash } from "../route.ts";

/** How many warnings of one kind a patch gives in full. */
const SHOWN = 10;

function pair(from: ParamContainer, to: ParamContainer): number[] {
  if (from.type === "list") {
    return [...align(to, from, rowRules([to], new Likeness(false))).pairs];
  }
  const [own, other] = [new MemberIndex(from), new MemberIndex(to)];
  return from.keys().map((key, at) =>
    other.find(key)[own.step(at).repeat ?? 0] ?? -1
  );
}

/** What patches that are applied in turn have to tell the user. */
export class PatchLog {
  /** The patch that last set each value. */
  readonly #setters = new Map<Param, string>();
  readonly #counts = new Map<string, number>();
  #file: string | undefined;

  constructor(readonly onWarning: WarningHandler) {}

  /** What a plugin's format is given. `action` is a verb for its errors. */
  context(action: string): PatchContext {
    return {
      pathOf: (node, key) =>
        namedPath(node) +
        (key === undefined ? "" : stepText(key, !node.parent)),
      describeType: (node) => aType(node.type),
      hashOf: plainHash,
      pair,
      checkDepth: (depth) => checkDepth(depth, action),
      set: (target, value) => this.set(target, value, value),
      warn: (message, { at, group = "warnings" } = {}) =>
        this.warn(
          group,
          at,
          typeof message === "string" ? () => message : message,
        ),
    };
  }

  /** Applies or makes one patch, and then sums up the warnings that were left out. */
  record<T>(patch: Param | undefined, work: () => T): T {
    this.#file = patch && fileOf(patch);
    this.#counts.clear();
    const result = work();
    for (const [kind, count] of this.#counts) {
      if (count <= SHOWN) continue;
      this.onWarning(
        placed(`…and ${count - SHOWN} more ${kind}`, { file: this.#file }),
      );
    }
    return result;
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
