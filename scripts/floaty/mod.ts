// A whole mod: it makes every racer lighter, and gives each one more jump.
//
//     paramkit run scripts/floaty
import { load, save } from "@paramkit/core";
import settings from "./settings.json" with { type: "json" };

const root = await load("scripts/data/racers.prc");
for (const racer of root.get("racer_table")) {
  racer.get("weight").update((weight) => weight * settings.weightFactor);
  racer.get("jump_count_max").update((jumps) => jumps + settings.extraJumps);
}
await save(root, "out/racers.prc");
