import { resolve } from "node:path";

/** The full path of something in the corpus. A missing corpus is a failure. */
export function corpus(...names: string[]) {
  const root = Deno.env.get("PARAMKIT_CORPUS");
  if (!root) throw new Error("Set PARAMKIT_CORPUS to the corpus folder");
  return resolve(root, ...names);
}

/** The rows of one of the corpus's tab-separated tables. */
export function corpusTable(...names: string[]) {
  const [head, ...rows] = Deno.readTextFileSync(corpus(...names))
    .split("\n").filter(Boolean).map((line) => line.split("\t"));
  return rows.map((row) => Object.fromEntries(head.map((h, i) => [h, row[i]])));
}
