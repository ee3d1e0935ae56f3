import assert from "node:assert/strict";
import { sameBytes } from "../../lib/io/bytes.ts";
import { markOfBytes } from "../../lib/sandbox/stage/mark.ts";

Deno.test("a change of one bit is noticed wherever it is", () => {
  for (const length of [1, 2, 3, 5, 49_152, 49_153, 100_001]) {
    const bytes = Uint8Array.from({ length }, (_, at) => at * 7);
    // A copy that does not start on a word of its buffer.
    const copy = new Uint8Array(length + 1).subarray(1);
    copy.set(bytes);
    assert.ok(sameBytes(bytes, copy));
    assert.equal(markOfBytes(copy), markOfBytes(bytes));
    assert.ok(!sameBytes(bytes, copy.subarray(0, -1)));
    for (const at of [0, 49_151, 49_152, length - 1]) {
      if (at >= length) continue;
      copy[at] ^= 1;
      assert.ok(!sameBytes(bytes, copy), `${at} of ${length}`);
      assert.notEqual(markOfBytes(copy), markOfBytes(bytes));
      copy[at] ^= 1;
    }
  }
});
