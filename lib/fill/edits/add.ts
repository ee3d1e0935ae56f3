import { peersOf } from "../../tree/meaning/peers.ts";
import {
  fitsClassOf,
  keyInPath,
  nameOf,
  type Param,
  type ParamInput,
  refuse,
  stepText,
} from "../../tree/mod.ts";
import { fieldOf, namingField } from "../naming.ts";
import {
  type ColumnModels,
  inputFromText,
  inputLike,
  modelsOf,
} from "./new_value.ts";
import type { EditOptions, Source } from "./shared.ts";
import { type Slot, slotsAt } from "./slots.ts";

/** What to add. With `copy`, the text is a JSON object of members to change in it. */
export interface Addition {
  text?: string;
  copy?: string;
  from?: Source;
}

/** The warning for the first of a container's new rows that has the name of another. */
function repeatedName(added: Param[]): string | undefined {
  const parent = added[0].parent!;
  const all = [...parent];
  const rows = all.filter((other) => other !== added[0]);
  if (all.some(({ type }) => type !== "struct")) return;
  if (rows.length < (parent.type === "list" ? 1 : 2)) return;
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
  if (!field) return;
  const nameIn = (row: Param) => fieldOf(row, field.key);
  // A Map would compare dates and quantities by identity.
  const idOf = (row: Param) => {
    const value = nameIn(row)?.value ?? null;
    return typeof value === "object" ? `object ${value}` : value;
  };
  const named = Map.groupBy(all, idOf);
  const row = added.find((row) =>
    nameIn(row) && named.get(idOf(row))!.length > 1
  );
  if (!row) return;
  const name = nameIn(row);
  const twin = named.get(idOf(row))!.find((other) => other !== row)!;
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
 * how many matches were skipped because they already have the key.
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
  const known: ColumnModels = new Map();
  for (const slot of slots) {
    const models = modelsOf(slot, known);
    if (!given) {
      inputs.push([await inputFromText(slot, models, text!, options)]);
      continue;
    }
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
  const structs = added.filter(({ type }) => type === "struct");
  doubts.push(
    Map.groupBy(structs, ({ parent }) => parent).values().map(repeatedName)
      .find(Boolean),
  );
  for (const doubt of doubts.filter(Boolean).slice(0, 3)) {
    options.onWarning(doubt!);
  }
  return { added, skipped };
}
