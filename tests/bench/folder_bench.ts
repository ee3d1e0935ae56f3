import assert from "node:assert/strict";
import { decode, encode } from "../../mod.ts";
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
}, {
  name: "folder-diff",
  async run() {
    using dir = tempDir("/dev/shm");
    const all = NAMES.map((name) =>
      Deno.readFileSync(corpus("prc", `${name}.prc`))
    );
    const edited = await decode(all[0]);
    edited.select("**").find(({ type }) => type === "f32")!.value = 12345;
    const other = await encode(edited);
    for (let at = 0; at < 5000; at++) {
      // The smaller files, which leave the most to what is not reading.
      const [name, bytes] = [`${at % 100}/${at}.prc`, all[at % 2]];
      dir.write(`a/${name}`, bytes);
      dir.write(`b/${name}`, at % 500 === 0 ? other : bytes);
    }
    const read = dir.write(
      "read.js",
      `for (const side of ["a", "b"]) for (const { name } of Deno.readDirSync(side))
        for (const file of Deno.readDirSync(side + "/" + name))
          Deno.readFileSync(side + "/" + name + "/" + file.name);`,
    );
    const timed = (args: string[]) =>
      time(0, () => execute(Deno.execPath(), args, { cwd: dir.path }));
    const [ours, plain] = [[], []] as number[][];
    for (let round = 0; round < 5; round++) {
      const { cold, result } = await timed([...CLI, "diff", "a", "b"]);
      assert.equal(result.stderr, "10 files changed\n");
      ours.push(cold);
      const peer = await timed(["run", "-A", read]);
      assert.equal(peer.result.code, 0);
      plain.push(peer.cold);
    }
    return [{
      job:
        "`paramkit diff` of two folders of 5,000 .prc files, ten differing, whole process",
      unit: "ms",
      ours: median(ours),
      peer: {
        name: "a Deno script that only reads them",
        value: median(plain),
      },
      ceiling: { must: 3, goal: 1.5 },
    }];
  },
}] satisfies Benchmark[];
