// Adds a racer to the table, as a changed copy of one that is there.
//
//     paramkit run --labels=scripts/data/labels.csv --allow-read=scripts/data --allow-write=out scripts/add_racer.ts
import { load, save, view } from "@paramkit/core";
import type { Racers } from "./floaty/types.ts";

const root = await load("scripts/data/racers.prc");
const { racer_table } = view<Racers>(root);
const newt = racer_table.find((r) => r.racer_kind === "racer_kind_newt")!;
racer_table.push({
  ...newt,
  racer_kind: "racer_kind_otter",
  display_name: "Otter",
  weight: 85,
});
await save(root, "out/racers.prc");
