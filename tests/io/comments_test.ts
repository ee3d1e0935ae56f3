import assert from "node:assert/strict";
import { decode } from "../../mod.ts";
import { commentsOf } from "../../lib/io/comments.ts";

Deno.test("a comment is found after a quote that is never closed", async () => {
  const text = `size: 5" ${
    "across the top ".repeat(9)
  } # inches\nname: "a \\" # b"\n`;
  assert.deepEqual(commentsOf(await decode(text, { format: "yaml" })), [
    "# inches",
  ]);
});
