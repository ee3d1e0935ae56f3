// Makes the example data: a table of made-up racers, and labels for its hashes.
import { hash40, Param, save } from "@paramkit/core";

const RACERS = [
  ["heron", 78, 1.9, 3],
  ["badger", 112, 1.35, 2],
  ["newt", 64, 2.25, 2],
] as const;

const rows = RACERS.map(([name, weight, speed, jumps]) => ({
  racer_kind: Param.hash(`racer_kind_${name}`),
  display_name: Param.str(name[0].toUpperCase() + name.slice(1)),
  weight: Param.f32(weight),
  run_speed: Param.f32(speed),
  jump_count_max: Param.i32(jumps),
  can_swim: Param.bool(name !== "badger"),
}));
await save({ racer_table: rows }, new URL("racers.prc", import.meta.url));

const names = [
  "racer_table",
  ...Object.keys(rows[0]),
  ...RACERS.map(([name]) => `racer_kind_${name}`),
];
await Deno.writeTextFile(
  new URL("labels.csv", import.meta.url),
  names.map((name) =>
    `0x${hash40(name).toString(16).padStart(10, "0")},${name}\n`
  ).join(""),
);
