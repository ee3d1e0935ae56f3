import assert from "node:assert/strict";
import { workshop } from "../sandbox/support.ts";
import { PASSWORD, startServer } from "./server.ts";

Deno.test("run --db records a run on a server, so that it can be undone", async () => {
  await using server = await startServer();
  using dir = workshop();
  const [url, before] = [server.url(), dir.read("in/a.json")];
  const { code, stderr } = await dir.run(`await save([1], "in/a.json");`, [
    "--allow-write=in",
    "--db",
    url,
  ]);
  assert.deepEqual([code, dir.read("in/a.json")], [0, "[1]\n"], stderr);
  assert.ok(!stderr.includes(encodeURIComponent(PASSWORD)));
  await dir.cli(["checkout", `${url}@1`, "-o", "."]);
  assert.equal(dir.read("in/a.json"), before);
});
