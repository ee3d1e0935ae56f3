import assert from "node:assert/strict";
import * as fc from "fast-check";
import { decode, encode, type Param } from "../../mod.ts";
import { utf8 } from "../support/mod.ts";
import { allNodes, seeded } from "../support/trees.ts";

/** Valid inputs, and what to do with a damaged one. Only our own errors may come of it. */
export interface Target {
  samples(): Promise<Uint8Array[]>;
  run(input: Uint8Array): unknown;
}

/** A tree that loads must be whole: every node is reached, rewritten and read back. */
export function codec(
  format: string,
  trees: fc.Arbitrary<Param>,
  ...texts: string[]
): Target {
  const options = { format, onWarning() {} };
  return {
    async samples() {
      const made = await Promise.all(
        fc.sample(trees, seeded(40)).map((tree) => encode(tree, options)),
      );
      return [...made, ...texts.flatMap((text) => Array(8).fill(utf8(text)))];
    },
    async run(input) {
      const root = await decode(input, options);
      try {
        for (const node of allNodes(root)) {
          assert.ok(root.at(node.path) === node, node.path);
          if (node.type === "list" || node.type === "struct") {
            node.sort(() => 0);
          } else node.update((value) => value);
        }
        assert.ok(
          (await decode(await encode(root, options), options)).equals(root),
        );
      } catch (cause) {
        throw new Error("It loaded, but did not come back whole", { cause });
      }
    },
  };
}

/** What a file in readers/ gives: fuzz targets, and files that are past a limit. */
export interface ReaderCases {
  targets: Record<string, Target>;
  tooLarge: Record<string, [() => string | Uint8Array, RegExp]>;
}

/** The cases of every file in readers/. */
export function readerCases(): Promise<ReaderCases[]> {
  const folder = new URL("readers/", import.meta.url);
  const names = [...Deno.readDirSync(folder)].map(({ name }) => name).sort();
  return Promise.all(
    names.map(async (name) => (await import(folder.href + name)).default),
  );
}
