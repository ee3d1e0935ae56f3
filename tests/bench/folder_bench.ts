import assert from "node:assert/strict";
import { corpus } from "../support/corpus.ts";
import { CLI, execute, tempDir } from "../support/mod.ts";
import { type Benchmark, median, time } from "./harness.ts";

const NAMES = [
  "vanilla_mario_vl",
  "vanilla_sheik_vl",
  "common",
  "ui_stage_db",
  "ui_chara_db",
  "battle_object",
  "edge_swing",
  "mariod_swing",
];
const COPIES = 125;

export default [{
  name: "folder",
  async run() {
    using dir = tempDir("/dev/shm");
    for (const name of NAMES) {
      const bytes = Deno.readFileSync(corpus("prc", `${name}.prc`));
      for (let copy = 0; copy < COPIES; copy++) {
        dir.write(`in/${copy}/${name}.prc`, bytes);
      }
    }
    const command = async (prefix: string[], args: string[]) => {
      const [program, ...rest] = [...prefix, Deno.execPath(), ...CLI, ...args];
      const { cold, result } = await time(
        0,
        () => execute(program, rest, { cwd: dir.path }),
      );
      assert.match(
        result.stdout + result.stderr,
        /^(Converted|Checked) 1000 files/,
      );
      return cold;
    };
    const [all, one, checked] = [[], [], []] as number[][];
    for (let round = 0; round < 5; round++) {
      all.push(await command([], ["convert", "in", "all", "--to", "xml"]));
      one.push(
        await command(["taskset", "-c", "0"], [
          "convert",
          "in",
          "one",
          "--to",
          "xml",
        ]),
      );
      checked.push(await command([], ["validate", "in"]));
    }
    assert.equal(dir.read("all/99/common.xml"), dir.read("one/99/common.xml"));
    return [{
      job: "`paramkit convert` of 1,000 .prc files to XML, whole process",
      unit: "ms",
      ours: median(all),
      peer: { name: "on one core", value: median(one) },
    }, {
      job: "`paramkit validate` of the same",
      unit: "ms",
      ours: median(checked),
    }];
  },
}] satisfies Benchmark[];
