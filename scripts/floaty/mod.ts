// A whole mod: it makes every racer lighter, and gives each one more jump.
//
//     paramkit run scripts/floaty
import { load, save, view } from "@paramkit/core";
import settings from "./settings.json" with { type: "json" };
import type { Racers } from "./types.ts";

const root = await load("scripts/data/racers.prc");
for (const racer of view<Racers>(root).racer_table) {
  racer.weight *= settings.weightFactor;
  racer.jump_count_max += settings.extraJumps;
}
await save(root, "out/racers.prc");
