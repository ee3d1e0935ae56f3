import assert from "node:assert/strict";
import { execute } from "../support/mod.ts";
import { diskDir } from "./disk.ts";
import type { Benchmark, Row } from "./harness.ts";
import { allSeries, ourSeries, peerSeries, ROUTES } from "./series.ts";

/** The size of git's pack and its index after `git gc --aggressive`. */
async function gitSeries(cwd: string, files: string[]) {
  const git = async (...args: string[]) => {
    const who = ["-c", "user.name=Lab", "-c", "user.email=lab@example.org"];
    const { code, stderr } = await execute("git", [...who, ...args], { cwd });
    assert.equal(code, 0, stderr);
  };
  Deno.mkdirSync(cwd);
  await git("init");
  const start = performance.now();
  for (const file of files) {
    Deno.writeFileSync(`${cwd}/lab.json`, Deno.readFileSync(file));
    await git("add", ".");
    await git("commit", "--allow-empty", "-m", "Calibrate");
  }
  const ms = (performance.now() - start) / files.length;
  await git("gc", "--aggressive");
  const folder = `${cwd}/.git/objects/pack`;
  const bytes = [...Deno.readDirSync(folder)]
    .filter(({ name }) => /\.(pack|idx)$/.test(name))
    .reduce(
      (sum, { name }) => sum + Deno.statSync(`${folder}/${name}`).size,
      0,
    );
  return { ms, bytes };
}

async function run(): Promise<Row[]> {
  using dir = diskDir();
  const rows: Row[] = [];
  for (const [name, files] of Object.entries(allSeries(dir))) {
    const peer = await peerSeries(dir.at(`${name}.db`), files);
    const git = await gitSeries(dir.at(name), files);
    for (const [how, route] of Object.entries(ROUTES)) {
      const ours = await ourSeries(dir.at(`${name} ${how}.db`), files, route);
      const job = `${name}, as ${how}`;
      const size = {
        job: `${job}: size`,
        unit: "bytes",
        ours: ours.bytes,
      } as const;
      const time = {
        job: `${job}: commit`,
        unit: "ms",
        ours: ours.ms,
      } as const;
      rows.push(
        {
          ...size,
          peer: { name: "ParamDB", value: peer.bytes },
          target: {
            must: 1,
            goal: Math.max(1, Math.ceil(peer.bytes / git.bytes * 50) / 100),
          },
        },
        { ...size, peer: { name: "git, packed", value: git.bytes } },
        { ...time, peer: { name: "ParamDB", value: peer.ms } },
        { ...time, peer: { name: "git", value: git.ms } },
      );
    }
  }
  return rows;
}

export default [{ name: "series of lab files", run }] satisfies Benchmark[];
