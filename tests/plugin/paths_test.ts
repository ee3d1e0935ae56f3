// A format with dotted keys and no sections, on treeFromPaths and rewritePaths.
import assert from "node:assert/strict";
import * as pk from "../../lib/plugin/mod.ts";
import { decode, encode } from "../../mod.ts";
import { textOf } from "../support/mod.ts";

const printer = {
  comment: /#.*/,
  key: (path) => `${path.join(".")}=`,
  value(node, { context }) {
    if (!pk.isContainer(node) && !/\n/.test(String(node))) return String(node);
    throw context.error(`Cannot write ${node.path}`);
  },
};
const codec = {
  name: "properties",
  extensions: [".properties"],
  decode(_, context) {
    const lines = context.text().matchAll(/^([\w.]+)=(.*)/gm);
    const members = [...lines].map(({ 0: line, 1: key, 2: text, index }) => ({
      path: key.split(".").map((step) => /^\d+$/.test(step) ? +step : step),
      start: index,
      valueStart: index + key.length + 1,
      end: index + line.length,
      value: pk.Param.str(text),
    }));
    return pk.treeFromPaths(members, context, printer);
  },
  encode: (root, context) => pk.rewritePaths(root, context, printer),
};
const options = {
  file: "a.properties",
  registry: new pk.Registry([{ name: "p", codecs: [codec] }]),
  onWarning: assert.fail,
};
const TEXT = "# Host\ndb.host=a\nname=x\ndb.pool.size=4\n";

Deno.test("a format without sections conforms", () =>
  pk.checkCodec(codec, { "a.properties": TEXT }, { editsInPlace: true }));

Deno.test("without a header, each value is written under its whole path", async () => {
  const fresh = { a: { b: { c: "1" }, d: "2" }, e: "3" };
  assert.equal(textOf(await encode(fresh, options)), "a.b.c=1\na.d=2\ne=3\n");
  for (
    const [edit, expected] of [
      [(r) => r.add("log", { level: "INFO" }), `${TEXT}log.level=INFO\n`],
      [(r) => r.at("db.pool").add("idle", "1"), `${TEXT}db.pool.idle=1\n`],
      [
        (r) => r.set("name", pk.Param.from({ first: "y" })),
        TEXT.replace("name=x", "name.first=y"),
      ],
      [(r) => r.delete("db"), "name=x\n"],
    ]
  ) {
    const root = await decode(TEXT, options);
    edit(root);
    assert.equal(textOf(await encode(root, options)), expected);
  }
  await assert.rejects(encode({ a: [{ b: "1" }] }, options), /Cannot write a/);
});

Deno.test("paths that one tree cannot hold are refused with their lines", async () => {
  for (
    const text of [
      "a=1\na=2",
      "log=on\nlog.level=INFO",
      "log.level=INFO\nlog=on",
      "a.b=1\na.b.c.d=2",
      "a.0=1\na.b=2",
      "a.b=1\na.0=2",
    ]
  ) {
    await assert.rejects(decode(text, options), {
      name: "FormatError",
      message: /^a\.properties:2:1: .* clashes with the key on line 1\./,
    });
  }
  await assert.rejects(
    decode("a.1=x\na.0=y", options),
    /:1:1: Expected item 0 of the list, not item 1/,
  );
});
