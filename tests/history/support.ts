import assert from "node:assert/strict";
import { DatabaseSync } from "node:sqlite";
import { HistoryError, type Param } from "../../mod.ts";
import { execute } from "../support/mod.ts";
import { allNodes } from "../support/trees.ts";

/** Checks that work fails with a history error of one kind, and gives it. */
export async function refused(work: unknown, code: string, words = /./) {
  const error =
    await (async () => typeof work === "function" ? await work() : await work)()
      .then(() => undefined, (error) => error);
  assert.ok(error instanceof HistoryError, `expected ${code}, got ${error}`);
  assert.equal(error.code, code, error.message);
  assert.match(error.message, words);
  return error;
}

/** Checks values, types, key order, class names and every last-updated time. */
export function assertSame(actual: Param, expected: Param) {
  assert.ok(actual.equals(expected, { ordered: true }), "the trees differ");
  const facts = (root: Param) =>
    allNodes(root).map((node) =>
      `${node.type} ${node.className} ${node.lastUpdated.epochNanoseconds} ` +
      (/list|struct/.test(node.type) ? node.keys() : node)
    );
  assert.deepEqual(facts(actual), facts(expected));
}

/** Runs SQL on a file behind paramkit's back, and gives the rows. */
export function sql(
  path: string,
  text: string,
  ...values: (string | number | Uint8Array)[]
) {
  using db = new DatabaseSync(path);
  return db.prepare(text).all(...values).map((row) => ({ ...row }));
}

/** Has processes commit at once, and gives each acknowledged id with its message. */
export async function commitTogether(
  location: string,
  processes: number,
  commits: number,
  store = "",
) {
  const script = new URL("writer.ts", import.meta.url).href;
  const runs = await Promise.all(
    Array.from(
      { length: processes },
      (_, who) =>
        execute(Deno.execPath(), [
          "run",
          "-Aq",
          script,
          location,
          `${who}`,
          `${commits}`,
          store,
        ]),
    ),
  );
  assert.deepEqual(runs.map((run) => run.stderr), Array(processes).fill(""));
  return runs.flatMap(({ stdout }) => stdout.trim().split("\n"))
    .map((line) => JSON.parse(line) as [number, string]).sort((a, b) =>
      a[0] - b[0]
    );
}
