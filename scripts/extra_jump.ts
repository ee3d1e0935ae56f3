// Gives one racer more jumps.
//
//     paramkit run --allow-read=scripts/data --allow-write=out scripts/extra_jump.ts newt 5
import { load, save } from "@paramkit/core";

const [name = "heron", jumps = "8"] = Deno.args;

const root = await load("scripts/data/racers.prc");
const racer = root.at(`racer_table[racer_kind=racer_kind_${name}]`);
racer.get("jump_count_max").value = Number(jumps);
await save(root, "out/racers.prc");
