import { peersOf } from "../../tree/meaning/peers.ts";
import {
  fitsClassOf,
  keyInPath,
  nameOf,
  type Param,
  type ParamInput,
  refuse,
  sameValue,
  stepText,
} from "../../tree/mod.ts";
import { fieldOf, namingField } from "../naming.ts";
import { inputFromText, inputLike, modelsOf } from "./new_value.ts";
import type { EditOptions, Source } from "./shared.ts";
import { type Slot, slotsAt } from "./slots.ts";

/** What to add. With `copy`, the text is a JSON object of members to change in it. */
export interface Addition {
  text?: string;
  copy?: string;
  from?: Source;
}

/** The warning for a new row that has the name of another. */
function repeatedName(row: Param): string | undefined {
  if (row.type !== "struct") return;
  const rows = [...row.parent!].filter((other) => other !== row);
  if (rows.some(({ type }) => type !== "struct")) return;
  if (rows.length < (row.parent!.type === "list" ? 1 : 2)) return;
  const field = namingField(
    rows[0].keys().flatMap((key) => {
      const cell = fieldOf(rows[0], key);
      const values = () => [
        rows.map((other) => fieldOf(other, key)).map((cell) =>
          cell && `${cell}`
        ),
      ];
      return cell ? [{ key, type: cell.type, values }] : [];
    }),
  );
  const name = field && fieldOf(row, field.key);
  const twin = name &&
    rows.find((other) =>
      sameValue(fieldOf(other, field.key)?.value ?? null, name.value)
    );
  if (!twin) return;
  return `The new ${nameOf(row)} has the same ${keyInPath(field.key)} as ${
    nameOf(twin)
  }, ${name}. ` +
    `Rename it with: paramkit set FILE '${nameOf(row)}${
      stepText(field.key, false)
    }' NAME`;
}

/** The warning for a key that a struct's class is not known to have. */
function undeclaredKey({ parent, key }: Slot): string | undefined {
  const { className } = parent;
  if (key === undefined || fitsClassOf(parent, [key])) return;
  if (
    peersOf(parent).some((peer) =>
      peer.className === className && peer.has(key)
    )
  ) return;
  return `The key ${keyInPath(key)} is new to the ${className} at ${
    nameOf(parent)
  }, so it loads only if the class declares it`;
}

function put({ parent, at, key }: Slot, input: ParamInput): Param {
  if (key === undefined) return parent.insert(at, input).get(at);
  return parent.set(key, input).get(key);
}

function change(copy: Param, members: Param): void {
  if (copy.type !== "struct" || members.type !== "struct") {
    throw refuse(
      copy,
      "change the copy at",
      'a value with --copy is for a struct, and is JSON such as {"name": "new"}',
    );
  }
  for (const [key, member] of members.entries()) {
    const old = copy.get(key);
    if (old.type === "struct" && member.type === "struct") change(old, member);
    else copy.set(key, inputLike(member, old));
  }
}

/**
 * Adds a key, or an item to a list, wherever a path says. It gives the new nodes, and
 * how many matches were passed over as they hold something already.
 */
export async function addAt(
  root: Param,
  path: string,
  { text, copy, from }: Addition,
  options: EditOptions,
): Promise<{ added: Param[]; skipped: number }> {
  const original = copy === undefined ? undefined : root.at(copy).clone();
  const given = original ?? from?.tree;
  const isList = given
    ? given.type === "list"
    : !options.type && /^\s*\[/.test(text!);
  const { slots, skipped } = slotsAt(root, path, isList);
  const doubts = [slots.values().map(undeclaredKey).find(Boolean)];
  // All are read first, so that no new value is the model for the next.
  const inputs: ParamInput[][] = [];
  for (const slot of slots) {
    if (!given) {
      inputs.push([await inputFromText(slot, text!, options)]);
      continue;
    }
    const models = modelsOf(slot);
    // A table is a list, and its rows are what is added to a list of rows.
    const isRows = from && isList && slot.key === undefined &&
      models[0]?.type !== "list";
    const sources = isRows ? [...given] : [given];
    inputs.push(
      sources.map((one) => original ? one.clone() : inputLike(one, models[0])),
    );
    const odd = models.length > 0 &&
      sources.find((one) =>
        (original || /list|struct/.test(one.type + models[0].type)) &&
        models.every(({ type }) => type !== one.type)
      );
    if (odd) {
      doubts.push(
        `What is added to ${
          nameOf(slot.parent)
        } has the type ${odd.type}, and its neighbours ${models[0].type}`,
      );
    }
  }
  const added = slots.flatMap((slot, n) =>
    inputs[n].map((input, more) => put({ ...slot, at: slot.at + more }, input))
  );
  if (original && text !== undefined) {
    const members = await options.readJson(text);
    for (const node of added) change(node, members);
  }
  doubts.push(added.values().map(repeatedName).find(Boolean));
  for (const doubt of doubts.filter(Boolean).slice(0, 3)) {
    options.onWarning(doubt!);
  }
  return { added, skipped };
}
