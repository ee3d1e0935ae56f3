import * as fc from "fast-check";
import assert from "node:assert/strict";
import { type Frame, pack, Splitter } from "../../lib/sandbox/frames.ts";

const frame = fc.record({
  head: fc.string().map((path) => ({ path })),
  // Half of the bodies are themselves frames.
  body: fc.oneof(fc.uint8Array(), fc.constant(pack({ head: {} }))),
});
const noise = fc.array(fc.constantFrom(0xff, 0x70, 0x6b, 10, 65))
  .map((bytes) => new Uint8Array([...bytes, 10]));

Deno.test("frames and printed bytes come apart wherever the pipe cuts them", () =>
  fc.assert(
    fc.property(
      fc.array(fc.oneof(frame, noise)),
      fc.integer({ min: 1, max: 40 }),
      (parts, size) => {
        const isBytes = (part: unknown) => part instanceof Uint8Array;
        const stream = new Uint8Array(
          parts.flatMap((part) => [...isBytes(part) ? part : pack(part)]),
        );
        const splitter = new Splitter(() => {});
        const found: (Uint8Array | Required<Frame>)[] = [];
        for (let at = 0; at < stream.length; at += size) {
          found.push(...splitter.push(stream.subarray(at, at + size)));
        }
        const flat = (all: typeof found) =>
          all.flatMap((part): unknown[] =>
            isBytes(part)
              ? [...part]
              : [{ head: part.head, body: [...part.body] }]
          );
        assert.deepEqual(flat(found), flat(parts));
        assert.ok(!splitter.isCut);
      },
    ),
    { seed: 6, numRuns: 300 },
  ));

Deno.test("output that ends inside a frame is noticed", () => {
  const splitter = new Splitter(() => {});
  assert.deepEqual([...splitter.push(pack({ head: {} }).subarray(0, -1))], []);
  assert.ok(splitter.isCut);
});
