import assert from "node:assert/strict";
import { decode } from "../../mod.ts";
import { commentSpans } from "../../lib/cli/comments/find.ts";

Deno.test("a comment is found after a quote that is never closed", async () => {
  const words = "across the top ".repeat(9);
  const text = `size: 5" ${words} # inches\nname: "a \\" # b"\n`;
  const spans = commentSpans(await decode(text, { format: "yaml" }));
  assert.deepEqual(spans.map((span) => text.slice(...span)), ["# inches"]);
});
