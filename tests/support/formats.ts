// What the tests of YAML and TOML share: the suites, and seeded edits for a peer to check.
import * as fc from "fast-check";
import { isContainer } from "../../lib/plugin/mod.ts";
import { Param } from "../../mod.ts";
import { corpus } from "./corpus.ts";
import { tempDir, utf8 } from "./mod.ts";
import { python } from "./python.ts";
import { allNodes, seeded } from "./trees.ts";

/** The cases of a format's conformance suite, each with its bytes. */
export function suiteCases(format) {
  return Deno.readTextFileSync(corpus("suites", `${format}.jsonl`)).trim()
    .split("\n").map((line) => JSON.parse(line)).map((one) => ({
      ...one,
      bytes: one.text === undefined
        ? Uint8Array.fromBase64(one.base64)
        : utf8(one.text),
    }));
}

/** Edits every node to no effect, so that saving must rewrite the text. */
export function touch(node) {
  if (isContainer(node)) [...node.sort(() => 0)].forEach(touch);
  else node.update((value) => value);
}

/** Gives a job to a format's Python peer, and returns its answer. */
export async function askPeer(format, job, input) {
  using dir = tempDir();
  dir.write("job.json", JSON.stringify(input));
  return JSON.parse(
    await python(`tests/peers/${format}_peer.py`, [job, dir.at("job.json")]),
  );
}

/** The random choices for `count` rounds of up to `size` edits. */
export function editPicks(count, size, salt = 0) {
  const pick = fc.noBias(fc.nat());
  const picks = fc.array(fc.tuple(pick, pick, pick, pick), {
    minLength: size,
    maxLength: size,
  });
  const settings = seeded(count);
  return fc.sample(picks, { ...settings, seed: settings.seed + salt });
}

const KINDS = ["set", "set", "add", "remove", "move", "rename"];

const keyOf = (node) =>
  node.parent.entries().find(([, one]) => one === node)[0];
const stepsOf = (node) =>
  node.parent ? [...stepsOf(node.parent), keyOf(node)] : [];

function makeEdit(node, kind, value) {
  const { parent } = node, key = keyOf(node), isList = parent.type === "list";
  if (kind === "set") return parent.set(key, Param.from(value));
  if (kind === "add") {
    return isList
      ? parent.insert(key, Param.from(value))
      : parent.add("added", Param.from(value), parent.keys().indexOf(key));
  }
  const index = parent.entries().findIndex(([, one]) => one === node);
  parent.delete(key);
  if (kind === "remove") return;
  if (isList) parent.push(node);
  else if (kind === "move") parent.add(key, node);
  else parent.add("renamed", node, index);
}

/** Edits places all through a tree, no two in one container or one within another. */
export function makeEdits(root, picks, values) {
  // Containers are few beside their items, so each is as likely as any other.
  const parents = [...allNodes(root)].filter((n) => isContainer(n) && n.length);
  const chosen = [], edits = [];
  const isWithin = (node, outer) =>
    !!node && (node === outer || isWithin(node.parent, outer));
  for (const [a, b, c, d] of parents.length ? picks : []) {
    const parent = parents[a % parents.length],
      node = [...parent][b % parent.length];
    const clashes = (other) =>
      other.parent === parent || isWithin(node, other) ||
      isWithin(other, node) ||
      [[node, other], [other, node]].some(([x, y]) =>
        y.parent.type === "list" && isWithin(x, y.parent)
      );
    if (chosen.some(clashes)) continue;
    let kind = KINDS[c % KINDS.length];
    if (kind === "rename" && parent.type === "list") kind = "move";
    chosen.push(node);
    edits.push({
      path: stepsOf(node),
      kind,
      value: values[d % values.length],
      siblings: parent.length,
      isSwap: [...parent].at(-2) === node,
    });
  }
  edits.forEach(({ kind, value }, i) => makeEdit(chosen[i], kind, value));
  return edits;
}
