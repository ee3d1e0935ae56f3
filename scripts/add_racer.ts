// Adds a racer to the table, as a changed copy of one that is there.
//
//     paramkit run --allow-read=scripts/data --allow-write=out scripts/add_racer.ts
import { load, save } from "@paramkit/core";

const root = await load("scripts/data/racers.prc");
const table = root.get("racer_table");
const otter = table.at("[racer_kind=racer_kind_newt]").clone()
  .set("racer_kind", "racer_kind_otter")
  .set("display_name", "Otter")
  .set("weight", 85);
table.push(otter);
await save(root, "out/racers.prc");
