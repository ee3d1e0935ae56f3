import assert from "node:assert/strict";
import { join } from "node:path";
import { corpus } from "../support/corpus.ts";
import { execute, paramkit, PROJECT, tempDir } from "../support/mod.ts";
import { installPeers, venvProgram } from "../support/python.ts";
import { type Benchmark, median } from "./harness.ts";
import { SIX_VALUES } from "./six_values.ts";

const ROUNDS = 21;
const EDITS = JSON.stringify(SIX_VALUES);

const MOD = `import { load, save } from "@paramkit/core";

const root = await load("in/fighter_param.prc");
const row = root.at("fighter_param_table[fighter_kind=fighter_kind_pzenigame]");
for (const [key, value] of Object.entries(${EDITS})) row.set(key, value);
await save(root, "out/fighter_param.prc");
`;

export default [{
  name: "run",
  async run() {
    await installPeers();
    // pyprc does not sync, so the files are in memory where there is such a folder.
    using dir = tempDir(Deno.build.os === "linux" ? "/dev/shm" : undefined);
    const source = Deno.readFileSync(
      corpus("prc", "fighter_param_wubor_2021.prc"),
    );
    dir.write("in/fighter_param.prc", source);
    dir.write("mod.ts", MOD);
    dir.write("empty.ts", "");
    const options = { cwd: dir.path };
    const jobs = {
      ours: () =>
        paramkit(
          ["run", "--allow-read=in", "--allow-write=out", "mod.ts"],
          options,
        ),
      empty: () => execute(Deno.execPath(), ["run", "empty.ts"], options),
      python: () =>
        execute(venvProgram("python"), [
          join(PROJECT, "tests/bench/run_peer.py"),
          EDITS,
        ], options),
    };
    const times = { ours: [], empty: [], python: [] } as Record<
      string,
      number[]
    >;
    // In turns, so that a busy moment falls on all three.
    for (let round = 0; round <= ROUNDS; round++) {
      const written: Uint8Array[] = [];
      for (const [name, job] of Object.entries(jobs)) {
        // A file that is already as it should be would not be written.
        dir.write("out/fighter_param.prc", source);
        const start = performance.now();
        const { code, stderr } = await job();
        times[name].push(performance.now() - start);
        assert.equal(code, 0, stderr);
        written.push(dir.bytes("out/fighter_param.prc"));
      }
      const [ours, untouched, theirs] = written;
      assert.equal(Buffer.compare(ours, theirs), 0);
      assert.notEqual(Buffer.compare(ours, untouched), 0);
    }
    const warm = (name: string) => median(times[name].slice(1));
    const ours = {
      unit: "ms",
      ours: warm("ours"),
      cold: times.ours[0],
    } as const;
    return [{
      job: "`paramkit run` of the six-value mod, whole process",
      ...ours,
      peer: { name: "an empty `deno run`", value: warm("empty") },
      ceiling: { must: 6, goal: 4 },
    }, {
      job: "the same, beside the same script in Python",
      ...ours,
      peer: { name: "pyprc", value: warm("python") },
    }];
  },
}] satisfies Benchmark[];
