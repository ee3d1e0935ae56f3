// Kills processes at random points, and checks what they leave.
// The long run: deno task kill [KILLS_PER_JOB] [SEED]
import assert from "node:assert/strict";
import { load, Param, ParamDB } from "../../mod.ts";
import { CLI, paramkit, tempDir, textOf } from "../support/mod.ts";
import { version } from "./kill_version.ts";
import { randomInts } from "./mutate.ts";

type Random = ReturnType<typeof randomInts>;

const FILES = 40;

/** Waits without the timers' granularity of a millisecond. */
function spin(micros: number) {
  for (const end = performance.now() + micros / 1000; performance.now() < end;);
}

/** Kills the victim once it is at work, and gives the last version that it reported. */
async function killVictim(
  job: string,
  path: string,
  first: number,
  random: Random,
) {
  const child = new Deno.Command(Deno.execPath(), {
    args: [
      "run",
      "-A",
      "-q",
      `${import.meta.dirname}/kill_victim.ts`,
      job,
      path,
      `${first}`,
    ],
    stdout: "piped",
  }).spawn();
  let output = "";
  for await (const chunk of child.stdout) {
    if (output === "") {
      spin(random(30_000));
      child.kill("SIGKILL");
    }
    output += textOf(chunk);
  }
  assert.equal((await child.status).signal, "SIGKILL");
  return Number(output.trimEnd().split("\n").at(-1));
}

async function killSave(kills: number, random: Random) {
  using dir = tempDir();
  let n = 0;
  for (let kill = 0; kill < kills; kill++) {
    const reported = await killVictim("save", dir.at("x.json"), n + 1, random);
    const root = await load(dir.at("x.json"));
    n = root.get("n").value as number;
    assert.ok(n === reported || n === reported + 1, `${n} after ${reported}`);
    assert.ok(root.equals(Param.from(version(n))));
  }
  return `${n} saves; ${
    dir.list().length - 1
  } kills fell while a temporary file was there`;
}

async function killCommit(store: string, kills: number, random: Random) {
  using dir = tempDir();
  let [count, unreported] = [0, 0];
  for (let kill = 0; kill < kills; kill++) {
    const reported = await killVictim(store, dir.at("x.db"), count + 1, random);
    await using db = await ParamDB.open(dir.at("x.db"), { readOnly: true });
    // Each round checks its own commits, and the last one checks them all.
    const commits = await db.commitHistoryWithData(
      kill === kills - 1 ? 0 : count,
    );
    count = await db.numCommits;
    assert.ok(
      count === reported || count === reported + 1,
      `${count} after ${reported}`,
    );
    unreported += count - reported;
    for (const { id, message, data } of commits) {
      assert.deepEqual([message, data.toJSON()], [
        `Version ${id}`,
        version(id),
      ]);
    }
  }
  return `${count} commits; ${unreported} kills fell between a commit and its report`;
}

async function killRun(kills: number, random: Random) {
  using dir = tempDir();
  const options = { cwd: dir.path, env: { PARAMKIT_DIR: dir.at("home") } };
  dir.write("mod/nothing.ts", "");
  dir.write(
    "mod/mod.ts",
    `import { save } from "@paramkit/core";
    for (let i = 0; i < ${FILES}; i++) await save(Array(500).fill(+Deno.args[0]), "out/" + i + ".json");`,
  );
  const args = (
    n: number,
  ) => ["run", "--allow-write=out", "mod/mod.ts", `${n}`];
  const versions = () =>
    new Set(Array.from({ length: FILES }, (_, i) => {
      const values = JSON.parse(dir.read(`out/${i}.json`));
      assert.deepEqual(values, Array(500).fill(values[0]));
      return values[0];
    }));
  assert.equal((await paramkit(args(0), options)).code, 0);
  const seen = { old: 0, mixed: 0, new: 0 };
  for (let n = 1, old = 0; n <= kills; n++) {
    const child = new Deno.Command(Deno.execPath(), {
      ...options,
      args: [...CLI, ...args(n)],
      stdout: "null",
      stderr: "null",
    }).spawn();
    // Most of a run is start-up, so most kills wait for a stage of the writing.
    const [first, target] = [
      Deno.statSync(dir.at("out/0.json")).ino,
      FILES + 1 + random(FILES * 2),
    ];
    const isReplacing = () => Deno.statSync(dir.at("out/0.json")).ino !== first;
    const stages = [
      () => true,
      () => dir.list("out").length >= target,
      isReplacing,
    ];
    const stage = random(stages.length);
    for (const end = Date.now() + 30_000; !stages[stage]() && !isReplacing();) {
      assert.ok(Date.now() < end, "The run never began to write");
    }
    spin(random(stage === 0 ? 200_000 : 1500));
    child.kill("SIGKILL");
    await child.status;
    const left = versions();
    assert.ok(left.isSubsetOf(new Set([old, n])));
    seen[left.size > 1 ? "mixed" : left.has(n) ? "new" : "old"]++;
    assert.equal((await paramkit(["run", "mod/nothing.ts"], options)).code, 0);
    const settled = versions();
    assert.ok(settled.size === 1 && settled.isSubsetOf(new Set([old, n])));
    assert.equal(dir.list("out").length, FILES);
    [old] = settled;
  }
  return `${seen.old} left the old files, ${seen.new} the new, and ${seen.mixed} a mix that the next run settled`;
}

/** Each job throws if anything was lost, and otherwise says where its kills fell. */
export const JOBS: Record<
  string,
  (kills: number, random: Random) => Promise<string>
> = {
  "save": killSave,
  "run": killRun,
  "commit to sqlite": (kills, random) => killCommit("sqlite", kills, random),
  "commit to a ParamDB file": (kills, random) =>
    killCommit("paramdb", kills, random),
};

if (import.meta.main) {
  const [kills = 150, seed = 2] = Deno.args.map(Number);
  for (const [name, job] of Object.entries(JOBS)) {
    console.log(
      `${name}: ${kills} kills, nothing lost; ${await job(
        kills,
        randomInts(seed),
      )}`,
    );
  }
}
