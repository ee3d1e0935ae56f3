// Series of real lab files, and the ways in which they are committed.
import assert from "node:assert/strict";
import { assign } from "../../lib/fill/mod.ts";
import { load, Param, ParamDB } from "../../mod.ts";
import { randomInts } from "../faults/mutate.ts";
import { corpus } from "../support/corpus.ts";
import type { tempDir } from "../support/mod.ts";
import { python } from "../support/python.ts";

function filesOf(name: string, count: number) {
  return Array.from(
    { length: count },
    (_, at) => corpus(`series/${name}/${`${at + 1}`.padStart(3, "0")}.json`),
  );
}

/** Each series' files. Those that are derived from the corpus are put in `dir`. */
export function allSeries(dir: ReturnType<typeof tempDir>) {
  const [qibolab, hanoi] = [filesOf("qibolab", 31), filesOf("ibm_hanoi", 13)];
  const random = randomInts(1);
  let clock = Date.UTC(2026, 0, 1);
  const derived = (name: string, drift: number) =>
    hanoi.slice(0, 10).map((file, at) => {
      const data = JSON.parse(Deno.readTextFileSync(file), (key, value) => {
        if (key === "date") return new Date(clock += random(9000)).toJSON();
        if (key !== "value") return value;
        return value * (1 + drift * random(2 ** 30) / 2 ** 30);
      });
      return dir.write(`${name}/${at}.json`, JSON.stringify(data));
    });
  return {
    "qibolab, 31": qibolab,
    "qibolab, first 10": qibolab.slice(0, 10),
    "ibm_hanoi, 13": hanoi,
    "ibm_hanoi, 10, every time fresh": derived("times", 0),
    "ibm_hanoi, 10, every time and value fresh": derived("values", 0.01),
  };
}

export const dataIn = (file: string) => JSON.parse(Deno.readTextFileSync(file));

/** What to commit for a version. */
export const ROUTES = {
  "files": (file: string) => load(file),
  "new trees": (file: string) => Param.from(dataIn(file)),
  async "edited trees"(file: string, db: ParamDB) {
    const wanted = Param.from(dataIn(file));
    if (await db.numCommits === 0) return wanted;
    const root = await db.load();
    assign(root, wanted);
    return root;
  },
};

/** Commits each version through a new connection, and checks them all. */
export async function ourSeries(
  path: string,
  files: string[],
  route: (file: string, db: ParamDB) => Param | Promise<Param>,
) {
  const start = performance.now();
  for (const file of files) {
    await using db = await ParamDB.open(path, { onWarning() {} });
    await db.commit("Calibrate", await route(file, db));
  }
  const ms = (performance.now() - start) / files.length;
  await using db = await ParamDB.open(path, { readOnly: true });
  for (const [at, file] of files.entries()) {
    assert.deepEqual((await db.load(at + 1)).toJSON(), dataIn(file));
  }
  return { ms, bytes: Deno.statSync(path).size };
}

/** The same in Python's ParamDB. */
export async function peerSeries(path: string, files: string[]) {
  const ms = await python("tests/bench/series_peer.py", [path, ...files]);
  return { ms: Number(ms), bytes: Deno.statSync(path).size };
}
