// Every codec, diff and commit on the largest corpus file, and on ten times as much.
import assert from "node:assert/strict";
import { decode, diff, encode, load, Param, ParamDB, save } from "../../mod.ts";
import { corpus } from "../support/corpus.ts";
import { execute, tempDir } from "../support/mod.ts";
import { type Benchmark, type Row, time } from "./harness.ts";

const ENDINGS = ["prc", "json", "param.json", "xml", "csv"];

function scalars(node: Param, found: Param[] = []): Param[] {
  if (node.type !== "list" && node.type !== "struct") found.push(node);
  else for (const child of node) scalars(child, found);
  return found;
}

/** A table has no nesting, so it gets as many cells, in rows of ten. */
function asTable(root: Param) {
  const row = (id: number) =>
    Array.from(
      { length: 10 },
      (_, at) => [`c${at}`, at % 2 ? id / 8 : `text ${id}`],
    );
  return Array.from(
    { length: Math.ceil(scalars(root).length / 10) },
    (_, id) => Object.fromEntries(row(id)),
  );
}

const JOBS: Record<string, (file: string) => Promise<void>> = {
  async codec(file) {
    const root = await load(file);
    for (const node of scalars(root)) node.update((value) => value);
    assert.ok((await encode(root)).length > 0);
  },
  async diff(file) {
    const [a, b] = [await load(file), await load(file)];
    scalars(b).at(-1)!.become("other");
    assert.equal(diff(a, b).length, 1);
  },
  async commit(file) {
    await using db = await ParamDB.open(`${file}.db`);
    assert.equal((await db.commit("All of it", await load(file))).id, 1);
  },
};

async function apart(job: string, file: string) {
  const { code, stdout, stderr } = await execute(Deno.execPath(), [
    "run",
    "-A",
    import.meta.filename!,
    job,
    file,
  ]);
  assert.equal(code, 0, stderr);
  return JSON.parse(stdout) as { ms: number; MB: number };
}

if (import.meta.main) {
  const { cold } = await time(0, () => JOBS[Deno.args[0]](Deno.args[1]));
  const peak = /VmHWM:\s*(\d+)/.exec(
    Deno.readTextFileSync("/proc/self/status"),
  )!;
  console.log(JSON.stringify({ ms: cold, MB: Number(peak[1]) * 1024 / 1e6 }));
}

export default [{
  name: "scale",
  async run() {
    using dir = tempDir();
    const bytes = Deno.readFileSync(corpus("prc", "edge_swingblend.prc"));
    for (const times of [1, 10]) {
      const copies = await Promise.all(
        Array.from({ length: times }, () => decode(bytes)),
      );
      const root = Param.struct({ copies });
      for (const ending of ENDINGS) {
        await save(
          ending === "csv" ? asTable(root) : root,
          dir.at(`${times}.${ending}`),
        );
      }
    }
    const jobs = [
      ...ENDINGS.map((
        ending,
      ) => ["codec", ending, `.${ending}: load, set every value, encode`]),
      ["diff", "prc", "diff two .prc files"],
      ["commit", "prc", "first commit of a .prc"],
    ];
    const rows: Row[] = [];
    for (const [job, ending, name] of jobs) {
      const small = await apart(job, dir.at(`1.${ending}`));
      const large = await apart(job, dir.at(`10.${ending}`));
      for (const unit of ["ms", "MB"] as const) {
        rows.push({
          job: unit === "ms"
            ? `ten times the largest file, ${name}`
            : "the same: peak memory",
          unit,
          ours: large[unit],
          peer: { name: "for the file once", value: small[unit] },
          ceiling: { must: 20, goal: 12 },
        });
      }
    }
    return rows;
  },
}] satisfies Benchmark[];
