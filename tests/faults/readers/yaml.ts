import { jsonTree } from "../../support/trees.ts";
import { codec, type ReaderCases } from "../target.ts";

const chain = (count: number, value: (alias: string) => string) =>
  "a0: &a0 {k: 1}\n" +
  Array.from(
    { length: count },
    (_, i) => `a${i + 1}: &a${i + 1} ${value(`*a${i}`)}\n`,
  ).join("");

export default {
  targets: {
    yaml: codec(
      "yaml",
      jsonTree,
      "# note\r\na: &x !t {b: 1_0, 'c': [d: .inf, ~]}\r\ne:\r\n  <<: *x\r\n  f: |+\r\n    g\r\n\r\n? [h]\r\n: - - 2020-01-01\r\n",
      '%YAML 1.1\n---\n- no\n- >-\n  a\n  b\n...\n--- !!str "c"\n---\n',
    ),
  },
  tooLarge: {
    "laughs.yaml": [
      () => chain(12, (a) => `[${Array(9).fill(a)}]`),
      /limit of 10,000,000 nodes/,
    ],
    "merges.yaml": [
      () => chain(40, (a) => `{<<: [${a}, ${a}]}`),
      /limit of 10,000,000 nodes/,
    ],
    "deep.yaml": [() => "[".repeat(100_000), /limit of 256 levels/],
    "deep_aliases.yaml": [
      () => chain(300, (a) => `[${a}]`),
      /limit of 256 levels/,
    ],
  },
} satisfies ReaderCases;
