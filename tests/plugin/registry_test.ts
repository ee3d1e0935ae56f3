import assert from "node:assert/strict";
import { decode, encode, Param, PluginError, Registry } from "../../mod.ts";
import json from "../../plugins/json/mod.ts";
import { textOf, utf8 } from "../support/mod.ts";

const codec = (name, extensions, more = {}) => ({
  name,
  extensions,
  decode: (_, context) =>
    Param.from({ by: name, lines: context.text().split(/\r?\n/) }),
  encode: (root) => [...root.get("lines")].join("\n"),
  ...more,
});
const plugin = (name, ...codecs) => ({ name, codecs });

Deno.test("a codec is chosen by name, else by content, else by the longest ending", async () => {
  const magic = codec("magic", [".m"], { detect: (bytes) => bytes[0] === 33 });
  const registry = new Registry([
    json,
    plugin("p", codec("short", [".txt"]), codec("long", [".a.txt"]), magic),
  ]);
  const chosen = async (text, options) =>
    (await decode(text, { registry, ...options })).get("by").value;
  assert.equal(await chosen("!", { file: "x.txt", format: "long" }), "long");
  assert.equal(await chosen("!", { file: "x.txt" }), "magic");
  assert.equal(await chosen("[section]", { file: "x.TXT" }), "short");
  assert.equal(await chosen("x", { file: "x.a.txt" }), "long");
  assert.equal(await chosen('{"by": "json"}', { file: "x.unknown" }), "json");
  await assert.rejects(
    chosen("x", { format: "shrot" }),
    /Did you mean short\?/,
  );
  await assert.rejects(
    decode("x", { file: "x.txt" }),
    /Cannot tell the format/,
  );
});

Deno.test("a clash is reported, and the plugin is left out whole", async () => {
  const first = plugin("first", codec("ini", [".ini"]));
  const registry = new Registry([first, first]);
  assert.throws(
    () =>
      registry.use(
        plugin("second", codec("other", [".o"]), codec("ini", [".x"])),
      ),
    /the plugin "first" already brings the format "ini"/,
  );
  assert.equal(registry.find("codecs", "other"), undefined);
  registry.use(plugin("third", codec("conf", [".ini"])));
  await assert.rejects(
    decode("x", { registry, file: "a.ini" }),
    /ini and conf each claim the file/,
  );
});

Deno.test("a malformed plugin is refused", () => {
  const bad = [
    undefined,
    {},
    { name: "p", codecs: {} },
    plugin("p", { name: "c" }),
    plugin("p", codec("c", ["ini"])),
  ];
  for (const each of bad) {
    assert.throws(() => new Registry([each]), PluginError);
  }
});

Deno.test("any codec gets untouched bytes, encodings and line ends for free", async () => {
  const registry = new Registry([plugin("p", codec("lines", [".txt"]))]);
  const mixed = await decode(utf8("a\r\nb\nc"), { registry, file: "x.txt" });
  assert.equal(textOf(await encode(mixed.clone(), { registry })), "a\r\nb\nc");
  const root = await decode(utf8("\ufeffa\r\nb"), { registry, file: "x.txt" });
  root.get("lines").push("c");
  assert.equal(textOf(await encode(root, { registry })), "\ufeffa\r\nb\r\nc");
});

Deno.test("a codec's own fault names the file", async () => {
  const registry = new Registry([
    plugin(
      "p",
      codec("throws", [".t"], { decode: () => null.x }),
      codec("plain", [".p"], { decode: () => ({}) }),
    ),
  ]);
  await assert.rejects(decode("", { registry, file: "a.t" }), {
    name: "PluginError",
    message: /^a\.t: Cannot read the file as throws/,
  });
  await assert.rejects(decode("", { registry, file: "a.p" }), /not a Param/);
});

Deno.test("decode and encode do not share bytes with their caller", async () => {
  const bytes = await encode({ a: [true] }, { format: "prc" });
  const root = await decode(bytes);
  const expected = bytes.slice();
  bytes.fill(0);
  (await encode(root)).fill(0);
  assert.deepEqual([await encode(root), root.at("a[0]").value], [
    expected,
    true,
  ]);
});
