import assert from "node:assert/strict";

/** A format that tells which thread read it. The first thread waits for a second. */
export const THREADS = `import { Param } from "@paramkit/core/plugin";
import { existsSync } from "node:fs";
const isWorker = "WorkerGlobalScope" in globalThis;
let calls = 0;
export default { name: "who", codecs: [{ name: "who", extensions: [".who"], encode: () => "",
  async decode() {
    if (isWorker) Deno.writeTextFileSync("joined", "");
    const until = Date.now() + (++calls === 2 ? 30_000 : 70);
    while (Date.now() < until && !existsSync("joined")) await new Promise((go) => setTimeout(go, 10));
    return Param.struct({ isWorker });
  },
}] };`;

/** Where there are several cores, a step that converts a folder in `work/` on threads. */
export async function convertOnThreads(t, dir, paramkit) {
  if (navigator.hardwareConcurrency < 2) return;
  await t.step("a folder is converted on several threads", async () => {
    dir.write("work/who.ts", THREADS);
    for (let n = 0; n < 8; n++) dir.write(`work/many/${n}.who`, "x");
    await paramkit("convert many made --to json --plugin who.ts");
    const made = dir.list("work/made").map((name) =>
      dir.read(`work/made/${name}`)
    );
    assert.equal(made.length, 8);
    assert.match(made.join(), /true/);
  });
}
