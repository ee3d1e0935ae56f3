import assert from "node:assert/strict";
import { fuzz, TARGETS } from "./fuzz_targets.ts";

for (const name of Object.keys(TARGETS)) {
  Deno.test(`damaged ${name} input gives a result or one of our errors`, async () => {
    const { read, refused } = await fuzz(name, 1, 3000);
    assert.ok(read > 0 && refused > 0, `${read} read, ${refused} refused`);
  });
}
