import assert from "node:assert/strict";
import { Origin, Param, Registry } from "../../lib/plugin/mod.ts";
import { decode, encode } from "../../mod.ts";

/** A list of bytes, written by a codec that refuses nothing. */
function asBytes(more = {}) {
  const codec = {
    name: "bytes",
    extensions: [".b"],
    decode(bytes, context) {
      if (bytes.includes(255)) throw context.error("Found 255", { offset: 0 });
      const origin = new Origin();
      origin.expand = () => ({
        nodes: [...bytes].map((byte, at) => origin.scalar(at + 1, "u8", byte)),
      });
      return origin.list(0);
    },
    encode: (root) => Uint8Array.from(root, Number),
    ...more,
  };
  const warnings = [];
  const registry = new Registry([{ name: "p", codecs: [codec] }]);
  const onWarning = (text) => warnings.push(text);
  return { warnings, options: { file: "a.b", registry, onWarning } };
}

Deno.test("output that reads back as another tree is written with a warning", async () => {
  for (
    const [tree, bytes, expected] of [
      [[1, 2], [1, 2], /^$/],
      [[1, 300], [1, 44], /^a\.b: .* as bytes, \[1\] is u8 "44" instead of/],
      [{ a: 1 }, [1], /is a list instead of a struct/],
      [[255], [255], /it is refused: Found 255$/],
    ]
  ) {
    const { warnings, options } = asBytes();
    assert.deepEqual([...await encode(tree, options)], bytes);
    assert.match(warnings.join(), expected);
  }
});

Deno.test("readsBack says which outputs are read back", async () => {
  const cases = [[undefined, 1, 1], ["reshaped", 0, 1], [false, 0, 0]];
  for (const [readsBack, afterSet, afterPush] of cases) {
    const { warnings, options } = asBytes({ readsBack });
    const root = await decode(Uint8Array.of(1), options);
    root.get(0).value = 255;
    await encode(root, options);
    assert.equal(warnings.splice(0).length, afterSet);
    root.push(2);
    await encode(root, options);
    assert.equal(warnings.length, afterPush);
  }
});

Deno.test("a format that is only written gets no warning", async () => {
  const { warnings, options } = asBytes({
    decode(_, context) {
      throw context.error("This format cannot be read");
    },
  });
  await encode([1], options);
  assert.deepEqual(warnings, []);
});

Deno.test("bytes in a codec's own encoding read back in silence", async () => {
  const { warnings, options } = asBytes({
    decode: (_, context) => Param.list([context.text()]),
    encode: () => Uint8Array.of(255, 254, 233, 0),
  });
  await encode(["é"], options);
  assert.deepEqual(warnings, []);
});
