import assert from "node:assert/strict";
import * as fc from "fast-check";
import { decode, encode, Param } from "../../mod.ts";
import { corpus } from "../support/corpus.ts";
import { tempDir, textOf, utf8 } from "../support/mod.ts";
import { python } from "../support/python.ts";
import { allNodes, seeded } from "../support/trees.ts";

async function peer(job, input) {
  using dir = tempDir();
  dir.write("job.json", JSON.stringify(input));
  return JSON.parse(
    await python("tests/peers/yaml_peer.py", [job, dir.at("job.json")]),
  );
}

const format = "yaml";
const VALUES = [
  7,
  0.25,
  1e-7,
  true,
  null,
  "no",
  "1e3",
  "a: b, c",
  "two\nlines\n",
  [],
  [1, "x"],
  { k: { m: [{ n: 1, o: "010" }] } },
];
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

/** Edits places all through a text, no two in one container or one within another. */
async function editRound(text, picks) {
  const root = await decode(utf8(text), { format });
  // Containers are few beside their items, so each is as likely as any other.
  const parents = [...allNodes(root)].filter((n) =>
    /list|struct/.test(n.type) && n.length
  );
  const chosen = [], edits = [];
  const isWithin = (node, outer) =>
    !!node && (node === outer || isWithin(node.parent, outer));
  for (const [a, b, c, d] of picks) {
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
      value: VALUES[d % VALUES.length],
      siblings: parent.length,
      isSwap: [...parent].at(-2) === node,
    });
  }
  edits.forEach(({ kind, value }, i) => makeEdit(chosen[i], kind, value));
  let warned = "";
  const onWarning = (warning) => warned += `${warning.message ?? warning}\n`;
  try {
    return {
      edits,
      text: textOf(await encode(root, { format, onWarning })),
      warned,
    };
  } catch (error) {
    assert.match(
      error.message,
      /needs the anchor at|a merge key brings it from/,
    );
    return editRound(text, picks.slice(picks.length / 2 + 1));
  }
}

for (const { name } of Deno.readDirSync(corpus("formats", "yaml"))) {
  Deno.test(`ruamel.yaml reads seeded edits of ${name}, and other lines stay`, async () => {
    const text = Deno.readTextFileSync(corpus("formats", "yaml", name));
    const [count, size] = text.length > 50_000
      ? [1, 150]
      : [text.length > 10_000 ? 6 : 20, 12];
    const pick = fc.noBias(fc.nat());
    const picks = fc.array(fc.tuple(pick, pick, pick, pick), {
      minLength: size,
      maxLength: size,
    });
    const rounds = [];
    for (const one of fc.sample(picks, seeded(count))) {
      rounds.push(await editRound(text, one));
    }
    assert.ok(rounds.flatMap(({ edits }) => edits).length >= 20);
    const results = await peer("edits", { text, rounds });
    for (const [i, { paths, lost }] of results.entries()) {
      const { warned, edits } = rounds[i];
      assert.equal(lost, null, JSON.stringify([lost, edits]));
      const silent = paths.filter((path) =>
        !warned.split(/[\s,]+/).some((named) =>
          named && (path === named || path.startsWith(named + "["))
        )
      );
      assert.deepEqual(silent, [], warned + JSON.stringify(edits));
    }
  });
}

const PIECES =
  "0 1 7 9 10 59 _ . : - + e E e- e+ 0x 0o 0b f y n no On true null ~ .inf .NaN 2020-01-02 T3:04:05 Z = << # , [ } ' \" ? * & ! % | > --- é \\"
    .split(" ");
const words = (pieces) => [
  ...new Set(
    fc.sample(
      fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 4 }),
      seeded(2500),
    ).map((parts) => parts.join("")),
  ),
];

Deno.test("PyYAML and ruamel.yaml read written text and keys as they were", async () => {
  const texts = words([
    ...PIECES,
    " ",
    "\n",
    "\t",
    "\r",
    "\x85",
    "\u2028",
    "\0",
    "😀",
  ]);
  const floats = [1e-7, 1e21, 5, -0, 1.5e300, Infinity, -Infinity, NaN];
  const text = textOf(
    await encode(
      Param.struct({
        block: new Map(texts.map((one) => [one, one])),
        flow: texts.map((one) => [one]),
        numbers: [...floats.map((one) => Param.f64(one)), 2n ** 70n],
      }),
      { format },
    ),
  );
  const wanted = {
    block: Object.fromEntries(texts.map((one) => [one, `str ${one}`])),
    flow: texts.map((one) => [`str ${one}`]),
    numbers: [
      ..."1e-07 1e+21 5.0 -0.0 1.5e+300 inf -inf nan".split(" ").map((one) =>
        `float ${one}`
      ),
      `int ${2n ** 70n}`,
    ],
  };
  for (const name of ["pyyaml", "ruamel"]) {
    assert.deepEqual(await peer(name, text), wanted, name);
  }
});

Deno.test("version=1.1 gives PyYAML's readings", async () => {
  const texts = words(PIECES.slice(0, PIECES.indexOf("=")))
    .filter((one) => !/:$|^-$|^[-+]?0[xb]_*$/.test(one));
  texts.push(
    "1:30",
    "1:30.5",
    "010",
    "1e-3",
    "1.0e3",
    "2020-01-02 3:04:05.25 -5",
  );
  const text = texts.map((one) => `- ${one}\n`).join("");
  const root = await decode(utf8(text), {
    format,
    formatOptions: { version: "1.1" },
  });
  const wanted = await peer("pyyaml", text);
  for (const [i, { type, value }] of [...root].entries()) {
    const [kind, shown] = wanted[i].split(/ (.*)/);
    const ours = { null: "NoneType", f64: "float" }[type] ?? type;
    assert.equal(ours, kind, texts[i]);
    if (type === "f64") {
      assert.equal(value, Number(shown.replace("inf", "Infinity")), texts[i]);
    } else if (type === "datetime") {
      assert.equal(value.epochMilliseconds, +shown);
    } else if (type !== "null") {
      assert.equal(String(value).toLowerCase(), shown.toLowerCase());
    }
  }
});
