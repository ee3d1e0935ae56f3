// A text with no quotes is split by a loop of our own, and any other by Papa Parse.
import assert from "node:assert/strict";
import fc from "fast-check";
import { loadQuoteParser, split } from "../../../plugins/csv/split.ts";
import { seeded } from "../../support/trees.ts";

await loadQuoteParser();

function records(text: string) {
  const { grid } = split(text, ",");
  return Array.from({ length: grid.length }, (_, at) => grid.raws(at));
}

Deno.test("both ways of splitting find the cells that String.split does", () =>
  fc.assert(
    fc.property(
      fc.string({ unit: fc.constantFrom(..."a1 ,,\r\n😀") }),
      (text) => {
        const cells = text.split(/[\r\n]/).filter(Boolean).map((line) =>
          line.split(",")
        );
        assert.deepEqual(records(text), cells);
        assert.deepEqual(records(`"q"\n${text}`), [['"q"'], ...cells]);
      },
    ),
    seeded(500),
  ));
