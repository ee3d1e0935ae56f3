import { JOBS } from "./kill.ts";
import { randomInts } from "./mutate.ts";

for (const [name, job] of Object.entries(JOBS)) {
  Deno.test(`a kill during ${name} loses nothing`, async () => {
    await job(12, randomInts(1));
  });
}
