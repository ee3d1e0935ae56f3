import assert from "node:assert/strict";
import { ParamDB } from "../../mod.ts";
import { CLI, execute, tempDir } from "../support/mod.ts";

/** Runs the command after a shell has set limits. Root loses its special rights. */
function limited(limits: string, args: string[]) {
  const drop = Deno.uid() === 0
    ? ["setpriv", "--bounding-set=-dac_override"]
    : [];
  return execute("sh", [
    "-c",
    `${limits}; exec "$@"`,
    "sh",
    ...drop,
    Deno.execPath(),
    ...CLI,
    ...args,
  ]);
}

for (const store of ["sqlite", "paramdb"]) {
  Deno.test(`${store}: a read-only file or folder, and a full disk, change nothing`, async () => {
    using dir = tempDir();
    const file = dir.at("in", "h.db");
    {
      await using db = await ParamDB.open(file, { store });
      await db.commit("first", { a: 1 });
    }
    const before = Deno.readFileSync(file);
    const big = dir.write(
      "big.json",
      JSON.stringify({ a: 1, b: Array.from({ length: 200_000 }, Math.random) }),
    );
    const commit = ["commit", file, big, "-m", "refused"];
    for (
      const [path, mode] of [[file, 0o444], [dir.at("in"), 0o555]] as const
    ) {
      Deno.chmodSync(path, mode);
      const [written, read] = await Promise.all(
        [commit, ["get", file, "a"]].map((args) => limited(":", args)),
      );
      Deno.chmodSync(path, 0o755);
      assert.match(
        written.stderr,
        /^error: .*h\.db: Cannot (commit|open the history): .*read-only\n$/,
      );
      assert.equal(read.stdout, "1\n");
    }
    // A limit on the size of files makes a write fail midway, as a full disk does.
    const { code, stderr } = await limited(
      "trap '' XFSZ; ulimit -f 1000",
      commit,
    );
    assert.match(stderr, /^error: .*h\.db: Cannot commit: the disk .*full\n$/);
    assert.equal(code, 1);
    assert.deepEqual(dir.list("in"), ["h.db"]);
    assert.deepEqual(Deno.readFileSync(file), before);
  });
}

Deno.test("a save to a read-only file or folder changes nothing", async () => {
  using dir = tempDir();
  const file = dir.write("in/a.json", "[1]");
  for (const [path, mode] of [[file, 0o444], [dir.at("in"), 0o555]] as const) {
    Deno.chmodSync(path, mode);
    const { code, stderr } = await limited(":", ["set", file, "[0]", "2"]);
    Deno.chmodSync(path, 0o755);
    assert.match(
      stderr,
      /^error: .*a\.json: Cannot write the file: .*denied permission\n$/,
    );
    assert.deepEqual([code, dir.read("in/a.json"), dir.list("in")], [1, "[1]", [
      "a.json",
    ]]);
  }
});
