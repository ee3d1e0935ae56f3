// Mutates stored records and seals them again, as a crafted database would, so
// that the reader's own checks are tried and not only the addresses.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Param, ParamDict, ParamError } from "../../mod.ts";
import { commitFiles } from "../../lib/history/files/commit.ts";
import { treeOf } from "../../lib/history/files/origin.ts";
import { NO_CLASSES } from "../../lib/history/history.ts";
import { addressOf } from "../../lib/history/records/chunk.ts";
import { checkWhole } from "../../lib/history/staged/transfer.ts";
import { parsePath } from "../../lib/tree/mod.ts";
import { mutate, randomInts } from "../faults/mutate.ts";
import { utf8 } from "../support/mod.ts";
import { anyTree, seeded } from "../support/trees.ts";
import { memoryHistory, pending } from "./support.ts";

const HANG_MS = 10_000;
const PATHS = ["*.*", "rows[id=7].x", "list[-1]", "a[*]"].map(parsePath);

async function samples() {
  const count = (length: number) => Array.from({ length }, (_, n) => n / 3);
  const wide = () =>
    Param.from({
      rows: count(90).map((x, id) => ({ id, x })),
      list: count(600),
      a: new ParamDict<unknown>({ text: "é".repeat(1500), big: 9n ** 99n }),
    });
  const trees = [wide(), wide(), ...fc.sample(anyTree, seeded(12)), undefined];
  return await Promise.all(trees.map(async (tree) => {
    const made = memoryHistory();
    const { history } = made;
    if (tree) await history.append([history.prepare(pending(tree))], undefined);
    else {
      const files = count(30).map((n) =>
        [`d/${n}.json`, utf8(`[${count(n * 9)}]`)] as const
      );
      await commitFiles(history, "", files, {
        timestamp: pending(wide()).timestamp,
      });
    }
    return made;
  }));
}

function replaced(bytes: Uint8Array, from: string, to: string) {
  const hex = bytes.toHex();
  return hex.includes(from)
    ? Uint8Array.fromHex(hex.replaceAll(from, to))
    : undefined;
}

/** Mutated histories must load whole, or fail with one of our own errors. */
export async function fuzzRecords(runs: number, seed: number) {
  const random = randomInts(seed);
  const all = await samples();
  let read = 0;
  for (let run = 0; run < runs; run++) {
    const sample = all[random(all.length)];
    const { history, commits, records } = memoryHistory();
    // The commit's own data goes by the empty address.
    const parts = new Map([...sample.records, [
      "",
      sample.commits[0].data.slice(16),
    ]]);
    const change = (address: string, data: Uint8Array): void => {
      if (address === "") return void parts.set("", data);
      parts.delete(address);
      parts.set(addressOf(data), data);
      for (const other of [...parts.keys()]) {
        const linked = parts.has(other) &&
          replaced(parts.get(other)!, address, addressOf(data));
        if (linked && address !== addressOf(data)) change(other, linked);
      }
    };
    const [address, data] = [...parts][random(parts.size)];
    change(address, mutate(data, random));
    const rest = parts.get("")!;
    const checksum = addressOf(Uint8Array.from([...utf8("0\0\0"), ...rest]));
    commits.push({
      ...sample.commits[0],
      data: Uint8Array.fromHex(checksum + rest.toHex()),
    });
    for (const [address, data] of parts) records.set(address, data);
    const start = performance.now();
    const attempts = [
      () => history.select(0, 1, PATHS[run % PATHS.length], NO_CLASSES),
      async () => {
        const commit = (await history.load(1, NO_CLASSES))!;
        checkWhole({ ...commit, tree: treeOf(commit) });
        const copy = memoryHistory().history;
        await copy.append([copy.prepare(commit)], undefined);
        assert.ok((await copy.load(1, NO_CLASSES))!.tree.equals(commit.tree));
        read++;
      },
      () => history.close(),
    ];
    for (const attempt of attempts) {
      await attempt().catch((cause) => {
        if (!(cause instanceof ParamError)) {
          throw new Error(`Run ${run} of seed ${seed} failed`, { cause });
        }
      });
    }
    assert.ok(performance.now() - start < HANG_MS, `run ${run} hung`);
  }
  return { read, refused: runs - read };
}
