import assert from "node:assert/strict";
import { allSeries, ourSeries, peerSeries, ROUTES } from "../bench/series.ts";
import { paramkit, tempDir } from "../support/mod.ts";

Deno.test("a series of lab files takes no more room than in ParamDB", async (t) => {
  using dir = tempDir();
  for (const [name, files] of Object.entries(allSeries(dir))) {
    await t.step(name, async () => {
      const peer = await peerSeries(dir.at(`${name}.db`), files);
      const check = (how: string, bytes: number) =>
        assert.ok(bytes <= peer.bytes, `${how}: ${bytes} > ${peer.bytes}`);
      for (const [how, route] of Object.entries(ROUTES)) {
        const path = dir.at(`${name} ${how}.db`);
        check(how, (await ourSeries(path, files, route)).bytes);
      }
      if (name !== "qibolab, first 10") return;
      const path = dir.at("command.db");
      for (const file of files) {
        const run = await paramkit(["commit", path, file, "-m", "Calibrate"]);
        assert.equal(run.code, 0, run.stderr);
      }
      check("the command", Deno.statSync(path).size);
    });
  }
});
