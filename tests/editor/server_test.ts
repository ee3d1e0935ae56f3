import assert from "node:assert/strict";
import { CLI, paramkit, tempDir, utf8 } from "../support/mod.ts";
import { block, connect } from "./client.ts";
import { assertServesPage } from "./command.ts";

async function statusOf(url: string, init?: RequestInit) {
  const response = await fetch(url, init);
  await response.body?.cancel();
  return response.status;
}

Deno.test("data needs the secret, this host and this origin", async () => {
  using dir = tempDir();
  await using editor = await connect(dir.write("a.json", "[1]"));
  const { origin, secret } = editor;
  const { hostname, port } = new URL(origin);
  assert.equal(hostname, "127.0.0.1");
  const post = (headers) =>
    statusOf(`${origin}/workspace`, { method: "POST", body: "{}", headers });
  assert.equal(await post({ "x-secret": secret, origin }), 200);
  assert.equal(await post({}), 401);
  assert.equal(await post({ "x-secret": "0".repeat(secret.length) }), 401);
  assert.equal(await post({ "x-secret": secret, origin: "null" }), 403);
  assert.equal(await statusOf(`${origin}/plot?path=a`), 401);
  assert.equal(await statusOf(`${origin}/workspace`), 404);

  // fetch() does not let a Host be chosen.
  using socket = await Deno.connect({ hostname, port: Number(port) });
  await socket.write(utf8(
    `GET / HTTP/1.1\r\nHost: other.invalid:${port}\r\nConnection: close\r\n\r\n`,
  ));
  assert.match(await new Response(socket.readable).text(), /^HTTP\/1.1 403/);
});

Deno.test("the page's modules are served under a strict policy, and no others", async () => {
  using dir = tempDir();
  await using editor = await connect(dir.write("a.json", "[1]"));
  const { origin } = editor;
  const page = await fetch(origin);
  const policy = page.headers.get("content-security-policy")!;
  assert.match(policy, /^default-src 'none'/);
  assert.doesNotMatch(policy, /unsafe/);
  await page.body?.cancel();
  await assertServesPage([Deno.execPath(), ...CLI], "a.json", {
    cwd: dir.path,
  });
  for (
    const path of ["server/server.ts", "page/..%2fprotocol.ts", "page/x.ts"]
  ) {
    assert.equal(await statusOf(`${origin}/${path}`), 404);
  }
});

Deno.test("no file is opened but those that were named", async () => {
  using dir = tempDir();
  const outside = dir.write("outside.json", "[1]");
  dir.write("mod/unlisted.json", "[1]");
  Deno.symlinkSync(outside, dir.at("mod/link.json"));
  await using editor = await connect(dir.at("mod"), { files: ["link.json"] });
  for (const file of ["../outside.json", outside, "unlisted.json"]) {
    await assert.rejects(editor.call("status", { file }), /was not named/);
  }
  const link = editor.call("status", { file: "link.json" });
  await assert.rejects(link, /leads out of the folder/);
});

Deno.test("a read-only editor refuses edits and saves", async () => {
  using dir = tempDir();
  const file = dir.write("a.json", "[1]");
  await using editor = await connect(file, { readOnly: true });
  await assert.rejects(editor.set(block(), "2"), /--read-only/);
  await assert.rejects(editor.save(), /--read-only/);
  assert.deepEqual(await editor.cells(), [["1"]]);
});

Deno.test("a damaged file or a taken port stops the start", async () => {
  using dir = tempDir();
  dir.write("bad.json", "[1,");
  const bad = await paramkit(["edit", "bad.json", "--no-open"], {
    cwd: dir.path,
  });
  assert.deepEqual([bad.code, bad.stdout], [1, ""]);
  assert.match(bad.stderr, /bad\.json:1/);
  await using first = await connect(dir.write("a.json", "[1]"));
  const port = Number(new URL(first.origin).port);
  await assert.rejects(connect(first.file, { port }), /it is in use/);
});
