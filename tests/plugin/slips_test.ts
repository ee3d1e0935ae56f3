// What an author is told of a slip. Nothing checks a plugin's types when it loads.
import assert from "node:assert/strict";
import * as pk from "../../lib/plugin/mod.ts";
import { sendWarningsTo } from "../../lib/tree/mod.ts";
import { decode, validate } from "../../mod.ts";

const codec = {
  name: "c",
  extensions: [".c"],
  decode: () => pk.Param.list([]),
  encode: () => "",
};
const withCodec = (more) =>
  new pk.Registry([{ name: "p", codecs: [{ ...codec, ...more }] }]);

async function warningsOf(work) {
  const warnings = [];
  using _ = sendWarningsTo((text) => warnings.push(text));
  await work();
  return warnings;
}

Deno.test("a parsed value that is no scalar node is refused", () => {
  for (const value of [150, undefined, "x", pk.Param.list([])]) {
    const member = { start: 0, valueStart: 2, end: 3, value };
    const input = { text: () => "a=1" };
    const members = [{ ...member, key: "a", path: ["a"] }];
    for (
      const make of [
        () => pk.treeFromText({ start: 0, end: 0, members }, input),
        () => pk.treeFromPaths(members, input, {}),
      ]
    ) assert.throws(make, /the value at offset 2 is .*Give a scalar/);
  }
});

const checkWith = (check) =>
  validate({ a: 1, b: 2 }, { "*": { v: {} } }, {
    registry: new pk.Registry([
      { name: "p", validators: [{ name: "v", compile: () => check }] },
    ]),
  });

Deno.test("a check that gives the wrong kind of thing does not pass", async () => {
  const answers = [Promise.resolve("bad"), { message: "bad" }, ["bad"], [null]];
  for (const answer of answers) {
    const { errors } = await checkWith(() => answer);
    assert.match(errors[0].message, /validator "v": its check (is async|gave)/);
  }
});

Deno.test("a check that gives a boolean passes, with one warning", async () => {
  for (const answer of [true, false, undefined, null, "", []]) {
    const warnings = await warningsOf(async () =>
      assert.ok((await checkWith(() => answer)).ok)
    );
    assert.equal(warnings.length, typeof answer === "boolean" ? 1 : 0);
  }
});

Deno.test("a detect that throws names the format and the file", async () => {
  const registry = withCodec({ detect: () => JSON.parse("{") });
  await assert.rejects(decode("", { registry, file: "a.toml" }), {
    name: "PluginError",
    message: /^a\.toml: Cannot run the detect of the format c: /,
  });
});

Deno.test("a plugin is warned of what has no effect", async () => {
  for (
    const [plugin, expected] of [
      [codec, /is a codec\. Put it in/],
      [{ name: "v", compile() {} }, /is a validator\. Put it in/],
      [{ name: "p", codec }, /Did you mean codecs: \[codec\]\?/],
      [{ name: "p", codecs: [{ ...codec, extensions: ["*.c"] }] }, /wildcard/],
      [{ name: "p" }, /^$/],
      [{ name: "p", type: "format", codec, codecs: [codec] }, /^$/],
    ]
  ) {
    const warnings = await warningsOf(() => new pk.Registry([plugin]));
    assert.match(warnings.join(), expected);
  }
});

Deno.test("a refused plugin is told its one fault", () => {
  assert.throws(() => new pk.Registry([undefined]), /default export\?$/);
  assert.throws(() => withCodec({ encode: 1 }), /needs encode, as a function$/);
  assert.throws(
    () => withCodec({ extensions: ["c"] }),
    /"setup.cfg", not "c"$/,
  );
});

Deno.test("a format or a validator that no plugin brings points to --plugin", async () => {
  for (
    const work of [
      () => decode("&a /", { file: "a.nml" }),
      () => decode("", { format: "nml" }),
      () => validate({ a: 1 }, { a: { pow2: {} } }),
    ]
  ) await assert.rejects(work, /add --plugin/);
});

Deno.test("checkCodec gives each fault once", async () => {
  const encode = (_, context) => {
    throw context.error("No room");
  };
  await assert.rejects(
    pk.checkCodec({ ...codec, encode }, { "a.c": "" }),
    ({ message }) => message.split("No room").length === 2,
  );
});
