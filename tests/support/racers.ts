// The example table, and edits of it.
import { encode, load, type Param } from "../../mod.ts";
import { PROJECT } from "./mod.ts";

export const LABELS = `${PROJECT}/scripts/data/labels.csv`;
export const HERON = "racer_table[racer_kind=racer_kind_heron]";
export const base = await load(`${PROJECT}/scripts/data/racers.prc`);

export function mod(...edits: ((root: Param) => unknown)[]) {
  const root = base.clone();
  for (const edit of edits) edit(root);
  return encode(root);
}
export const weight = (value: number) => (root: Param) =>
  root.at(HERON).set("weight", value);
export const jumps = (root: Param) =>
  root.at("racer_table[2].jump_count_max").value = 5;
