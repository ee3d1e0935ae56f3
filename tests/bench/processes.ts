// What the benchmarks of whole commands on large files share.
import assert from "node:assert/strict";
import { CLI, execute, type tempDir } from "../support/mod.ts";
import { median } from "./harness.ts";

const ROUNDS = 3;
export type Folder = ReturnType<typeof tempDir>;

/** A module that makes a process note its peak memory as it ends. */
const PEAK = `addEventListener("unload", () =>
  Deno.writeTextFileSync("status", Deno.readTextFileSync("/proc/self/status")));`;

export const command = (
  ...args: string[]
) => [Deno.execPath(), ...CLI, ...args];

/** A command that notes its peak memory, for `peakOf` to read. */
export const withPeak = (dir: Folder, job: string[]) =>
  job.toSpliced(2, 0, `--preload=${dir.write("peak.js", PEAK)}`);

/** The peak memory, in MB, of the last command that noted it. */
export function peakOf(dir: Folder): number {
  const peak = /VmHWM:\s*(\d+)/.exec(Deno.readTextFileSync(dir.at("status")))!;
  return Number(peak[1]) * 1024 / 1e6;
}

/** Runs whole processes in turns. Each round first removes the files named `out.*`. */
export async function inTurns<K extends string>(
  dir: Folder,
  jobs: Record<K, string[]>,
) {
  const names = Object.keys(jobs) as K[];
  const times = names.map((): number[] => []);
  const results = {} as Record<K, { ms: number; stdout: string }>;
  for (let round = 0; round < ROUNDS; round++) {
    for (const { name } of Deno.readDirSync(dir.path)) {
      if (name.startsWith("out.")) Deno.removeSync(dir.at(name));
    }
    for (const [at, name] of names.entries()) {
      const [program, ...args] = jobs[name];
      const start = performance.now();
      const { code, stdout, stderr } = await execute(program, args, {
        cwd: dir.path,
      });
      times[at].push(performance.now() - start);
      assert.equal(code, 0, stderr);
      results[name] = { ms: median(times[at]), stdout };
    }
  }
  return results;
}

export const weightOf = (id: number, edited: number[]) =>
  edited.includes(id) ? 0.25 : id % 977 + 0.5;

/** A million rows on one line, as `jq -c` writes them. */
export function jsonWith(edited: number[]): Uint8Array {
  const rows = Array.from(
    { length: 1e6 },
    (_, id) =>
      `{"id":${id},"name":"row${id}","weight":${
        weightOf(id, edited)
      },"on":true}`,
  );
  return new TextEncoder().encode(`{"rows":[${rows.join()}]}\n`);
}
