import assert from "node:assert/strict";
import { kilobytesIn, pauseFor } from "../../lib/sandbox/host/watch.ts";
import { IN_OUT, workshop } from "./support.ts";
import { unixTest } from "../support/platform.ts";

const SAVE = `await save({}, "out/a.json");`;

async function assertEnds(code: string, flag: string, message: RegExp) {
  using dir = workshop();
  const result = await dir.run(SAVE + code, [...IN_OUT, flag]);
  assert.equal(result.code, 1);
  assert.match(result.stderr, message);
  assert.equal(result.stderr.trimEnd().split("\n").length, 2, result.stderr);
  assert.ok(!dir.has("out"));
}

Deno.test("the time limit ends a script that never yields", () =>
  assertEnds("for (;;);", "--timeout=0.5", /time limit of 0.5 s.*--timeout/));

Deno.test("the memory limit covers the heap and typed arrays", async () => {
  for (
    const item of ["new Array(1e5).fill(0.5)", "new Uint8Array(1e6).fill(1)"]
  ) {
    await assertEnds(
      `const all = []; while (all.length < 1000) all.push(${item});
       await new Promise((resolve) => setTimeout(resolve, 5000));`,
      "--memory=96",
      /memory limit of 96 MB.*--memory/,
    );
  }
});

Deno.test("the output limit covers one file, many files and empty ones", async () => {
  for (const [count, size] of [[1, 2e6], [3, 4e5], [1000, 0]]) {
    await assertEnds(
      `for (let n = 0; n < ${count}; n++) {
         await writeFile("out/" + n, new Uint8Array(${size})).catch(() => {});
       }`,
      "--max-output=1",
      /output limit of 1 MB.*--max-output/,
    );
  }
});

Deno.test("a script within its limits is left alone", async () => {
  using dir = workshop();
  const { code, stderr } = await dir.run(
    `const held = new Uint8Array(2e7).fill(1);
     for (let n = 0; n < 5; n++) await writeFile("out/a.bin", held.subarray(0, 9e5));`,
    [...IN_OUT, "--memory=96", "--max-output=1", "--timeout=50"],
  );
  assert.equal(code, 0, stderr);
  assert.equal(dir.bytes("out/a.bin").length, 9e5);
});

Deno.test("a limit must be a positive number", async () => {
  using dir = workshop();
  for (const flag of ["--timeout=0", "--memory=1", "--max-output=lots"]) {
    const { code, stderr } = await dir.run("", [flag]);
    assert.equal(code, 2);
    assert.ok(stderr.includes(flag.replace("=", " ")), stderr);
  }
});

unixTest("Ctrl-C ends the guest and leaves nothing behind", async () => {
  using dir = workshop();
  const { child, line, end } = await dir.start(
    `${SAVE} console.log(Deno.pid); for (;;);`,
  );
  child.kill("SIGINT");
  const { code, stderr } = await end();
  assert.equal(code, 130);
  assert.match(stderr, /interrupted\nNothing was written/);
  assert.throws(() => Deno.kill(Number(line), 0), Deno.errors.NotFound);
  assert.deepEqual(dir.list(), ["in", "mod", "private"]);
});

Deno.test("each system's report of memory is understood", () => {
  const linux =
    "VmRSS:\t 90 kB\nRssAnon:\t 60 kB\nRssShmem:\t 2 kB\nVmSwap:\t 8 kB\n";
  assert.equal(kilobytesIn(linux, "linux"), 70);
  assert.equal(kilobytesIn("  52340\n", "darwin"), 52340);
  for (const size of ["1,052,340 K", "1.052.340 K", "1\u00a0052\u00a0340 Ko"]) {
    const row = `"deno.exe","4120","Console","1","${size}"\r\n`;
    assert.equal(kilobytesIn(row, "windows"), 1052340);
  }
  assert.equal(kilobytesIn("INFO: No tasks match.\r\n", "windows"), 0);
});

Deno.test("a busy guest does not outlive a host that is killed", async () => {
  using dir = workshop();
  using server = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const cut = server.accept().then(async (socket) => {
    await socket.read(new Uint8Array(1)).catch(() => {});
    socket.close();
  });
  const { port } = server.addr;
  const { child, line, end } = await dir.start(
    `globalThis.held = await Deno.connect({ hostname: "127.0.0.1", port: ${port} });
     await new Promise((resolve) => setTimeout(resolve, 600));
     await save({}, "out/a.json");
     console.log(Deno.pid); for (;;);`,
    [...IN_OUT, `--allow-net=127.0.0.1:${port}`],
  );
  child.kill("SIGKILL");
  await end();
  let survived = false;
  const timer = setTimeout(() => {
    survived = true;
    Deno.kill(Number(line), "SIGKILL");
  }, 20_000);
  await cut;
  clearTimeout(timer);
  assert.ok(!survived && !dir.has("out"));
});

Deno.test("memory is measured more often as the limit comes near", () => {
  const pauses = [8192, 1024, 320, 100, 0].map((mb) => pauseFor(mb, "linux"));
  assert.deepEqual(pauses, [100, 64, 20, 10, 10]);
});
