// The long run: deno task fuzz [RUNS] [SEED] [TARGET...]
import { fuzz, TARGETS } from "./fuzz_targets.ts";

const [runs = "500000", seed = "2", ...names] = Deno.args;
for (const name of names.length > 0 ? names : Object.keys(TARGETS)) {
  try {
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
