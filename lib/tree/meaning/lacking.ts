import { CHECK_EDIT } from "../edit.ts";
import { keyText, sameKey } from "../keys.ts";
import type { Param } from "../nodes/base.ts";
import type { ParamContainer } from "../nodes/container.ts";
import type { Key } from "../types.ts";
import { fitsClassOf } from "./same_class.ts";
import { slipFor } from "./slip.ts";

const LISTED = 5;

function listed(keys: readonly Key[]): string {
  const more = keys.length > LISTED ? ` and ${keys.length - LISTED} more` : "";
  return keys.slice(0, LISTED).map(keyText).join(", ") + more;
}

/**
 * The warning for a struct with `keys` that lacks fields which a program needs:
 * those of its models' class, or the hashed keys that all rows like it have.
 * `subject` is given the kind of struct, and starts the sentence.
 */
export function lackingFields(
  models: () => IteratorObject<ParamContainer>,
  keys: readonly Key[],
  subject: (kind: string) => string,
): string | undefined {
  const lackedOf = (model: ParamContainer) =>
    model._keys.filter((key, at) =>
      key !== keys[at] && !keys.some((own) => sameKey(own, key))
    );
  const first = models().find(() => true);
  if (!first) return;
  if (first._className !== undefined) {
    // A class that is loaded checks its own fields, and a dictionary needs none.
    if (first[CHECK_EDIT] || first._admits("")) return;
    const fitting = () => models().filter((one) => fitsClassOf(one, keys));
    const model = fitting().find(() => true);
    if (!model || fitting().some((one) => lackedOf(one).length === 0)) return;
    return `${subject(model._className ?? "struct")} lacks ${
      listed(lackedOf(model))
    }, so it loads only if the class has a default`;
  }
  const isRow = (node: Param) => node._parent?._type === "list";
  if (typeof first._keys[0] !== "number" || !isRow(first)) return;
  const lacked = lackedOf(first)
    .filter((key) => models().every((row) => row.has(key)));
  // A misspelt key has a warning of its own.
  const isSlip = (key: Key) => !first.has(key) && slipFor(key, lacked);
  if (lacked.length === 0 || keys.some(isSlip)) return;
  return `${subject("row")} lacks ${listed(lacked)}, which the other rows have`;
}
