import * as fc from "fast-check";
import { Param, ParamError } from "../../mod.ts";
import { readLabels } from "../../lib/io/label_table.ts";
import { textOf, utf8 } from "../support/mod.ts";
import { prcTree } from "../support/trees.ts";
import { mutate, randomInts } from "./mutate.ts";
import { codec, readerCases, type Target } from "./target.ts";

/** No input this small may take longer, however busy the machine. */
const HANG_MS = 10_000;

const PATHS = [
  'a.b[3]["x.y"]#1',
  'rows[kind=heron,n="1, 2"].*',
  "0x054ff4f23f[-1][*]",
  "rows[n=1.5].kind",
];
const PATH_TREE = Param.from({
  a: { b: [1, 2] },
  rows: [{ kind: Param.hash("heron"), n: 1.5, d: Param.date("2026-01-01") }],
});

export const TARGETS: Record<string, Target> = {
  prc: codec("prc", prcTree),
  paramxml: codec(
    "paramxml",
    prcTree,
    '<?xml version="1.0"?>\r\n<struct><!-- a --><list size="1" hash="a"><bool index="0">True</bool></list><string hash="0x01">&amp;<![CDATA[<]]></string></struct>',
  ),
  csv: codec(
    "csv",
    fc.constant(
      Param.from([{ id: "007", gain: 1.5, note: '=1, "x"' }, {
        id: "8",
        gain: 2,
        note: null,
      }]),
    ),
    "sep=;\r\nTitle\r\nday;n\r\n31.01.2026;1.234,5\r\n\r\n01.02.2026;TRUE",
  ),
  paths: {
    samples: () => Promise.resolve(PATHS.map(utf8)),
    run: (input) => PATH_TREE.at(textOf(input)),
  },
  labels: {
    samples: () =>
      Promise.resolve(
        [
          "0x054ff4f23f,dummy\n0x01e8b7be43,a\n",
          'hash;name\r\n"0x1";"a ""b"""\r\n',
        ].map(utf8),
      ),
    run: (input) => readLabels(textOf(input)).labelOf(0x054ff4f23f),
  },
};
for (const { targets } of await readerCases()) Object.assign(TARGETS, targets);

/** Feeds a target damaged input, and gives how often it was read and refused. */
export async function fuzz(name: string, seed: number, runs: number) {
  const target = TARGETS[name];
  const samples = await target.samples();
  const random = randomInts(seed);
  const counts = { read: 0, refused: 0, slowestMs: 0 };
  for (let run = 0; run < runs; run++) {
    const input = mutate(samples[random(samples.length)], random);
    const start = performance.now();
    const finding = (cause: unknown) =>
      new Error(
        `${name}, seed ${seed}, run ${run}, on the bytes ${input.toHex()}`,
        { cause },
      );
    try {
      await target.run(input);
      counts.read++;
    } catch (error) {
      // A PluginError is how a codec's own crash is reported.
      if (!(error instanceof ParamError) || error.name === "PluginError") {
        throw finding(error);
      }
      counts.refused++;
    }
    counts.slowestMs = Math.max(counts.slowestMs, performance.now() - start);
    if (counts.slowestMs > HANG_MS) throw finding("It hung");
  }
  return counts;
}
