// The long run: deno task fuzz [RUNS] [SEED] [TARGET...]
import { fuzzRecords } from "../history/fuzz_records.ts";
import { fuzz, TARGETS } from "./fuzz_targets.ts";

const [runs = "500000", seed = "2", ...names] = Deno.args;
for (
  const name of names.length > 0 ? names : [...Object.keys(TARGETS), "records"]
) {
  try {
    if (name === "records") {
      // Each of these runs builds a whole history, so there are fewer.
      const { read, refused } = await fuzzRecords(
        Number(runs) / 5,
        Number(seed),
      );
      console.log(`${name}: ${read} read, ${refused} refused`);
      continue;
    }
    const { read, refused, slowestMs } = await fuzz(
      name,
      Number(seed),
      Number(runs),
    );
    console.log(
      `${name}: ${read} read, ${refused} refused, slowest ${
        Math.ceil(slowestMs)
      } ms`,
    );
  } catch (error) {
    console.error(error);
    Deno.exitCode = 1;
  }
}
