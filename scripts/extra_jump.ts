// Gives one racer more jumps.
//
//     paramkit run --allow-read=scripts/data --allow-write=out scripts/extra_jump.ts newt 5
import { load, save, view } from "@paramkit/core";
import type { RacerTableRow } from "./floaty/types.ts";

const [name = "heron", jumps = "8"] = Deno.args;

const root = await load("scripts/data/racers.prc");
// A path finds a row by name even with no labels loaded.
const racer = root.at(`racer_table[racer_kind=racer_kind_${name}]`);
view<RacerTableRow>(racer).jump_count_max = Number(jumps);
await save(root, "out/racers.prc");
