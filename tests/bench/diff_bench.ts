import assert from "node:assert/strict";
import {
  decode,
  diff,
  encode,
  merge,
  Param,
  ParamDB,
  patch,
} from "../../mod.ts";
import { execute, utf8 } from "../support/mod.ts";
import { diskDir } from "./disk.ts";
import { type Benchmark, median, type Row, time } from "./harness.ts";

const range = <T>(count: number, make: (at: number) => T) =>
  Array.from({ length: count }, (_, at) => make(at));
const fields = <T>(count: number, make: (at: number) => T) =>
  Object.fromEntries(range(count, (at) => [`p${at}`, make(at)]));

/** Trees with some number of leaves, each with the path of one of them. */
const SHAPES: Record<string, (leaves: number) => [object, string]> = {
  "a table of 10 columns": (leaves) => [
    {
      rows: range(leaves / 10, (id) => ({
        id,
        ...fields(9, (at) => id + at / 16),
      })),
    },
    `rows[id=${leaves / 20}].p4`,
  ],
  "one list": (
    leaves,
  ) => [{ all: range(leaves, (at) => at + 0.5) }, `all[${leaves / 2}]`],
  "structs of 10, nested": (leaves) => {
    let count = 0;
    const nest = (size: number): unknown =>
      size === 1 ? count++ + 0.5 : fields(10, () => nest(size / 10));
    return [
      nest(leaves) as object,
      range(Math.log10(leaves), () => "p5").join("."),
    ];
  },
  "one struct": (
    leaves,
  ) => [fields(leaves, (at) => at + 0.5), `p${leaves / 2}`],
};

/**
 * Times loading two commits and comparing them, each time on a new connection.
 * Closing is not timed: it reads the rest of each tree, which `paramkit diff` never does.
 */
async function commits(shape: string, leaves: number) {
  using dir = diskDir();
  const [plain, path] = SHAPES[shape](leaves);
  {
    await using db = await ParamDB.open(dir.at("a.db"));
    const root = Param.from(plain);
    await db.commit("Start", root);
    root.at(path).value = -1;
    await db.commit("Edit", root);
  }
  let db: ParamDB | undefined;
  const { ours, result } = await time(
    40,
    async (db: ParamDB) => diff(await db.load(1), await db.load(2)),
    async () => {
      await db?.dispose();
      return db = await ParamDB.open(dir.at("a.db"));
    },
  );
  await db!.dispose();
  assert.deepEqual(result.map((change) => [change.path, change.after!.value]), [
    [path, -1],
  ]);
  return ours;
}

/** Times each job once on a table of some number of nodes, with 3% of its rows disturbed. */
async function jobs(nodes: number): Promise<Record<string, number>> {
  const row = (id: number) =>
    `<struct><int hash="id">${id}</int>${
      range(8, (at) => `<float hash="p${at}">${id % 97}.5</float>`).join("")
    }</struct>\n`;
  const file = (ids: number[]) =>
    utf8(
      `<struct><list hash="rows">\n${ids.map(row).join("")}</list></struct>`,
    );
  const ids = range(nodes / 10, (id) => id);
  const others = ids.map((id) => id % 100 === 0 ? ids.length - 100 - id : id)
    .flatMap((id) => id % 100 === 7 ? [] : id % 100 === 50 ? [id, -id] : [id]);
  const times: Record<string, number> = {};
  async function step<T>(job: string, work: () => T | Promise<T>) {
    const { cold, result } = await time(0, work);
    times[job] = cold;
    return result;
  }
  const [bytes, b] = [file(ids), await decode(file(others))];
  const a = await step("Read XML", () => decode(bytes));
  const [c, untouched] = [a.clone(), a.clone()];
  c.at("rows[1].p0").value = -1;
  const changes = await step("Diff", () => diff(a, b));
  const patched = await step("Patch", () => patch(untouched, changes));
  const written = await step("Write edited XML", () => encode(patched));
  const { tree } = await step("Merge", () => merge(a, [b, c]));
  assert.ok((await decode(written)).equals(b));
  b.at("rows[1].p0").value = -1;
  assert.ok(tree!.equals(b));
  await step(
    "Write new XML",
    () => encode({ rows: a.get("rows") }, { format: "paramxml" }),
  );
  return { ...times, memory: Deno.memoryUsage().rss / 1e6 };
}

/** Each size has a process of its own, so that memory is its own too. */
async function jobsApart(nodes: number): Promise<Record<string, number>> {
  const { code, stdout, stderr } = await execute(Deno.execPath(), [
    "run",
    "-A",
    import.meta.filename!,
    `${nodes}`,
  ]);
  assert.equal(code, 0, stderr);
  return JSON.parse(stdout);
}

if (import.meta.main) console.log(JSON.stringify(await jobs(+Deno.args[0])));

export default [{
  name: "diff of commits",
  async run() {
    const rows: Row[] = [];
    for (const shape of Object.keys(SHAPES)) {
      await commits(shape, 1000);
      // In turns, since a busy moment is as long as all of one size's runs.
      const [small, large] = [[], []] as number[][];
      for (let round = 0; round < 3; round++) {
        small.push(await commits(shape, 1000));
        large.push(await commits(shape, 100_000));
      }
      rows.push({
        job: `Diff two commits of 100,000 leaves that differ in one: ${shape}`,
        unit: "ms",
        ours: median(large),
        peer: { name: "at 1,000 leaves", value: median(small) },
        ceiling: { must: 3, goal: 1.5 },
      });
    }
    return rows;
  },
}, {
  name: "diff at scale",
  async run() {
    const [small, large] = [
      await jobsApart(300_000),
      await jobsApart(3_000_000),
    ];
    return Object.keys(large).map((job): Row => ({
      job: `${
        job === "memory" ? "Memory after all of these" : job
      }, 3 million nodes`,
      unit: job === "memory" ? "MB" : "ms",
      ours: large[job],
      peer: { name: "at 300,000", value: small[job] },
      ceiling: { must: 20, goal: 12 },
    }));
  },
}] satisfies Benchmark[];
