// A million-row table fills a list, beside `set` of the same edit on the same file.
import assert from "node:assert/strict";
import { tempDir } from "../support/mod.ts";
import type { Benchmark } from "./harness.ts";
import {
  command,
  inTurns,
  jsonWith,
  peakOf,
  weightOf,
  withPeak,
} from "./processes.ts";

const EDITED = 100_000;

export default [{
  name: "large fill",
  async run() {
    using dir = tempDir();
    dir.write("base.json", jsonWith([]));
    const rows = Array.from(
      { length: 1e6 },
      (_, id) => `${id},row${id},${weightOf(id, [EDITED])},true\n`,
    );
    dir.write("table.csv", `id,name,weight,on\n${rows.join("")}`);
    const setIn = (...args: string[]) => command("set", "base.json", ...args);
    const { set, fill } = await inTurns(dir, {
      set: setIn(`rows[${EDITED}].weight`, "0.25", "-o", "out.set.json"),
      fill: withPeak(
        dir,
        setIn("rows", "--from", "table.csv", "-o", "out.fill.json"),
      ),
    });
    const expected = jsonWith([EDITED]);
    for (const name of ["out.set.json", "out.fill.json"]) {
      assert.equal(Buffer.compare(dir.bytes(name), expected), 0);
    }
    return [{
      job: "fill 58 MB of JSON from a million-row CSV, whole process",
      unit: "ms",
      ours: fill.ms,
      peer: { name: "for `set`", value: set.ms },
    }, {
      job: "the same: peak memory",
      unit: "MB",
      ours: peakOf(dir),
      ceiling: { must: 1500, goal: 800 },
    }];
  },
}] satisfies Benchmark[];
