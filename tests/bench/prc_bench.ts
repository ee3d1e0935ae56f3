import assert from "node:assert/strict";
import { hashLabel, load, loadLabels, type Param, save } from "../../mod.ts";
import { corpus } from "../support/corpus.ts";
import { execute, paramkit, tempDir } from "../support/mod.ts";
import { python } from "../support/python.ts";
import { type Benchmark, median, time } from "./harness.ts";
import { SIX_VALUES } from "./six_values.ts";

/** pyprc does not sync, so its rows use a folder in memory where there is one. */
const MEMORY = Deno.build.os === "linux" ? "/dev/shm" : undefined;
const SQUIRTLE = "fighter_param_table[fighter_kind=fighter_kind_pzenigame]";

function beside(
  job: string,
  peerJob: string,
  name: string,
  runs: number,
  [must, goal]: number[],
  work: (source: string, target: string) => Promise<unknown>,
): Benchmark {
  return {
    name: `prc ${peerJob}`,
    async run() {
      using dir = tempDir(MEMORY);
      const source = dir.write(name, Deno.readFileSync(corpus("prc", name)));
      const { cold, ours, result } = await time(
        runs,
        () => work(source, dir.at("ours.prc")),
      );
      const args = [
        peerJob,
        `${runs}`,
        source,
        dir.at("theirs.prc"),
        JSON.stringify(SIX_VALUES),
      ];
      const peer = JSON.parse(await python("tests/bench/prc_peer.py", args));
      if (result !== undefined) assert.deepEqual(result, peer.result);
      else {assert.ok(
          Buffer.compare(dir.bytes("ours.prc"), dir.bytes("theirs.prc")) === 0,
        );}
      return [{
        job,
        unit: "ms",
        ours,
        cold,
        peer: { name: "pyprc", value: peer.median },
        target: { must, goal },
      }];
    },
  };
}

function readAll(root: Param): [number, number] {
  let [count, total] = [0, 0];
  const visit = (node: Param) => {
    const { type } = node;
    if (type === "struct" || type === "list") {
      for (const child of node) visit(child);
      return;
    }
    const value = node.value as number;
    count++;
    if (type === "hash") total += value % 1000;
    else if (type === "str") total += (node.value as string).length;
    else if (value > 0) total++;
  };
  visit(root);
  return [count, total];
}

/** The peak memory of a new process, in MB, as the system counts it. */
async function peakMemory(
  dir: ReturnType<typeof tempDir>,
  code: string,
): Promise<number> {
  const report =
    `console.log(/VmHWM:\\s*(\\d+)/.exec(Deno.readTextFileSync("/proc/self/status"))[1]);`;
  const file = dir.write("memory.js", `${code}\n${report}`);
  const peaks = [];
  for (let run = 0; run < 5; run++) {
    const { stdout, stderr } = await execute(Deno.execPath(), [
      "run",
      "-A",
      file,
    ]);
    assert.equal(stderr, "");
    peaks.push(Number(stdout) * 1024 / 1e6);
  }
  return median(peaks);
}

export default [
  beside(
    "fighter_param: open, edit six values, save",
    "six_values",
    "fighter_param_wubor_2021.prc",
    100,
    [3, 10],
    async (source, target) => {
      const root = await load(source);
      const row = root.at(SQUIRTLE);
      for (const [key, value] of Object.entries(SIX_VALUES)) {
        row.set(key, value);
      }
      await save(root, target);
    },
  ),
  beside(
    "ui_bgm_db: open, change a string and add a row, save",
    "add_row",
    "ui_bgm_db.prc",
    40,
    [3, 10],
    async (source, target) => {
      const root = await load(source);
      const table = root.get("db_root");
      table.get(0).set("name_id", "renamed");
      table.push(table.get(1).clone().set("ui_bgm_id", "ui_bgm_added"));
      await save(root, target);
    },
  ),
  beside(
    "prcrs_test_big: open and read every value",
    "read_all",
    "prcrs_test_big.prc",
    15,
    [1.5, 3],
    async (source) => readAll(await load(source)),
  ),
  beside(
    "load ParamLabels.csv and print one label",
    "one_label",
    "ParamLabels.csv",
    20,
    [1, 5],
    async (source) => {
      await loadLabels(source);
      return hashLabel(0x16b9c57bd9);
    },
  ),
  {
    name: "prc get",
    async run() {
      using dir = tempDir();
      const empty = dir.write("empty.ts", "");
      const args = [
        "get",
        corpus("prc", "fighter_param_wubor_2021.prc"),
        `${SQUIRTLE}.jump_count_max`,
      ];
      const [ours, theirs] = [[], []] as number[][];
      // In turns, so that a busy moment falls on both.
      for (let round = 0; round < 15; round++) {
        const get = await time(1, () => paramkit(args, { cwd: dir.path }));
        assert.equal(get.result.stdout, "2\n");
        ours.push(get.ours);
        theirs.push(
          (await time(
            1,
            () => execute(Deno.execPath(), ["run", empty], { cwd: dir.path }),
          )).ours,
        );
      }
      return [{
        job: "`paramkit get` on fighter_param, whole process",
        unit: "ms",
        ours: median(ours),
        peer: { name: "empty `deno run`", value: median(theirs) },
        ceiling: { must: 3.5, goal: 2.5 },
      }];
    },
  },
  {
    name: "prc memory",
    async run() {
      using dir = tempDir();
      const reached = await peakMemory(
        dir,
        `import { load } from "${import.meta.resolve("../../mod.ts")}";
        globalThis.root = await load(${
          JSON.stringify(corpus("prc", "prcrs_test_big.prc"))
        });
        function count(node) {
          let sum = 1;
          if (node.type === "list" || node.type === "struct") for (const child of node) sum += count(child);
          return sum;
        }
        if (count(root) !== 288972) throw new Error("Not every node was reached");`,
      );
      return [{
        job:
          "peak memory with every node of prcrs_test_big reached, above an empty Deno",
        unit: "MB",
        ours: reached - await peakMemory(dir, ""),
        ceiling: { must: 100, goal: 40 },
      }];
    },
  },
] satisfies Benchmark[];
