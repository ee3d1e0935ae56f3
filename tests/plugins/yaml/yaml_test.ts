import assert from "node:assert/strict";
import { asSaved } from "../../../lib/plugin/run_codec.ts";
import { decode, encode, Param } from "../../../mod.ts";
import { paramkit, tempDir, textOf, utf8 } from "../../support/mod.ts";

const read = (text, options = {}) =>
  decode(utf8(text), {
    format: "yaml",
    file: "a.yaml",
    onWarning: assert.fail,
    ...options,
  });

async function edit(text, change, options = {}) {
  const root = await read(text, options), warnings = [];
  change(root);
  const onWarning = (warning) =>
    warnings.push(String(warning.message ?? warning));
  const bytes = await encode(root, { format: "yaml", onWarning });
  return {
    text: new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes),
    warnings: warnings.join("\n"),
  };
}

const set = (key, value) => (root) => root.set(key, Param.from(value));
const rename = (from, to) => (root) => {
  const node = root.get(from), index = root.keys().indexOf(from);
  root.delete(from);
  root.add(to, node, index);
};
const BASE = "a: &x\n  k: 1\n  m: [2]\n";

const EDITS = {
  "followers that are set as their anchor is": [
    BASE + "b: *x\nc: {<<: *x}\n",
    (r) => [...r].forEach((one) => one.set("k", 5).set("new", 6)),
    "a: &x\n  k: 5\n  m: [2]\n  new: 6\nb: *x\nc: {<<: *x}\n",
  ],
  "an alias at the value that it was set to": [
    "a: &x 1\nb: *x\n",
    (r) => r.set("a", 2).set("b", 1),
    "a: &x 2\nb: 1\n",
  ],
  "the spelling of a key that it overrides": [
    "a: &x {on: 1}\nb: {<<: *x}\n",
    (r) => r.get("b").set("on", 2),
    "a: &x {on: 1}\nb: {<<: *x, on: 2}\n",
  ],

  "a comment and its spacing": [
    "a:   1  # c\nb: 2\n",
    set("a", 5),
    "a:   5  # c\nb: 2\n",
  ],
  "quotes": ["a: 'x'\n", set("a", "it's"), "a: 'it''s'\n"],
  "a tag and an anchor": ["a: !deg &x 1\n", set("a", 2), "a: !deg &x 2\n"],
  "no tag of another type": ["a: !!str 1\n", set("a", 2), "a: 2\n"],
  "an empty value's comment": ["a: # c\nb:\n", set("a", 1), "a: 1 # c\nb:\n"],
  "a mark and line ends": [
    "\ufeffa: 1\r\n",
    set("b", { c: "x\ny" }),
    "\ufeffa: 1\r\nb:\r\n  c: |-\r\n    x\r\n    y\r\n",
  ],
  "a literal block": [
    "a: | # c\n    x\n\nb: 1\n",
    set("a", "y\nz\n"),
    "a: | # c\n    y\n    z\n\nb: 1\n",
  ],
  "a folded block": ["a: >-\n  x\n", set("a", "y\nz"), "a: >-\n  y\n\n  z\n"],
  "an indented comment out of a block": [
    "a: 1\n    # c\n",
    set("a", "y\nz"),
    'a: "y\\nz"\n    # c\n',
  ],
  "flow style": [
    "a: {b: 1}\n",
    (r) => r.get("a").set("c", ["x,y"]),
    'a: {b: 1, c: ["x,y"]}\n',
  ],
  "an emptied list": [
    "a: # c\n- 1\nb: 2\n",
    (r) => r.get("a").delete(0),
    "a: [] # c\nb: 2\n",
  ],
  "an emptied file": ["# c\n\na: 1\n", (r) => r.delete("a"), "# c\n\n{}\n"],
  "an item's dash": [
    "- a: 1\n  b: 2\n",
    (r) => r.get(0).delete("a"),
    "- b: 2\n",
  ],
  "a renamed key's comments": [
    "# c\na: &x\n  k: 1 # d\nb: *x\n",
    rename("a", "on"),
    '# c\n"on": &x\n  k: 1 # d\nb: *x\n',
  ],
  "dates as keys": [
    "2020-01-01: 1\n",
    set("2021-01-01", 2),
    "2020-01-01: 1\n2021-01-01: 2\n",
  ],
  "a complex key": ["? [a, b]\n: 1\n", set("[a, b]", 2), "? [a, b]\n: 2\n"],
  "documents apart": [
    "a: 1\n---\nb: 2\n",
    (r) => r.insert(0, { c: 3 }),
    "---\nc: 3\n---\na: 1\n---\nb: 2\n",
  ],
  "the anchor, through an alias": [
    BASE + "b: *x # c\n",
    (r) => r.get("b").set("k", 5),
    BASE + "b: # c\n  <<: *x\n  k: 5\n",
  ],
  "the anchor, through a merge key": [
    BASE + "b:\n  <<: *x\n",
    (r) => r.at("b.m").push(3),
    BASE + "b:\n  <<: *x\n  m: [2, 3]\n",
  ],
  "the anchor, through a merge key in braces": [
    BASE + "b: {<<: *x}\n",
    (r) => r.get("b").set("k", 5),
    BASE + "b: {<<: *x, k: 5}\n",
  ],
  "the anchor, when an alias loses a key": [
    BASE + "b: *x\n",
    (r) => r.get("b").delete("m"),
    BASE + "b:\n  k: 1\n",
  ],
};
for (const [name, [before, change, text]] of Object.entries(EDITS)) {
  Deno.test(`a YAML edit keeps ${name}`, async () => {
    assert.deepEqual(await edit(before, change), { text, warnings: "" });
  });
}

Deno.test("an edit to an anchored value names the paths that follow it", async () => {
  const rest = "b: *x\nc: {<<: *x}\nd: {<<: *x, k: 0}\n";
  const { text, warnings } = await edit(
    BASE + rest,
    (r) => r.get("a").set("k", 5),
  );
  assert.equal(text, BASE.replace("1", "5") + rest);
  assert.match(warnings, /change with it: b\.k, c\.k$/);
});

Deno.test("removals that YAML cannot express name the anchor", async () => {
  const text = BASE + "b: {<<: *x}\n";
  await assert.rejects(
    edit(text, (r) => r.delete("a")),
    /\*x needs the anchor at a /,
  );
  await assert.rejects(
    edit(text, (r) => r.get("b").delete("k")),
    /remove b\.k: a merge key brings it from a\.k/,
  );
});

Deno.test("a value that the versions read differently warns when edited", async () => {
  assert.match(
    (await edit("a: 010\n", set("a", 3))).warnings,
    /010 is 10 in YAML 1.2, but 8/,
  );
  assert.equal((await edit("a: 010\nb: 1\n", set("b", 3))).warnings, "");
  const chosen = { formatOptions: { version: 1.1 } };
  assert.equal((await edit("a: 010\n", set("a", 3), chosen)).warnings, "");
  assert.equal((await read("010", chosen)).value, 8);
});

Deno.test("YAML scalars get their types", async () => {
  const root = await read(
    "[1_000, 1e-3, no, 2020-01-01, 2020-02-30, -.inf, .nan, 18446744073709551616, ~, !!float 1, '1']",
  );
  assert.deepEqual([...root].map((node) => `${node.type} ${node.value}`), [
    "int 1000",
    "f64 0.001",
    "str no",
    "date 2020-01-01",
    "str 2020-02-30",
    "f64 -Infinity",
    "f64 NaN",
    "int 18446744073709551616",
    "null null",
    "f64 1",
    "str 1",
  ]);
  assert.equal((await read("# nothing\n")).type, "null");
  assert.deepEqual((await read("---\n---\na\n")).toJSON(), [null, "a"]);
});

Deno.test("faults in YAML name their line", async () => {
  for (
    const text of [
      "a: 1\nb: *x",
      "a: 1\nb: &x [*x]",
      "a: 1\nb: !!int x",
      "a: 1\n<<: 1",
      "a: 1\n b: 2",
    ]
  ) {
    await assert.rejects(read(text), {
      name: "FormatError",
      file: "a.yaml",
      line: 2,
    });
  }
  const warnings = [];
  await read("a: 1\na: 2\n", { onWarning: (one) => warnings.push(one) });
  assert.match(
    String(warnings.map((one) => one.message ?? one)),
    /a\.yaml:2.*"a" is repeated/,
  );
});

Deno.test("a value from another YAML file brings its tag", async () => {
  const other = await read("%TAG !e! tag:e,2000:\n---\n[!deg 3, !e!m 4]");
  const { text } = await edit("a: 1\n", set("b", other));
  assert.equal(text, "a: 1\nb: [!deg 3, !<tag:e,2000:m> 4]\n");
});

async function warningsOfConverting(root, format = "json") {
  const found = [];
  await encode(root, {
    format,
    onWarning: (one) => found.push(`${one.message ?? one}`),
  });
  return found;
}

Deno.test("converting warns once of each value that the versions read differently", async () => {
  const text = "a: &x no\nb: ['no', 1:30, 5, *x]\n";
  const found = await warningsOfConverting(await read(text));
  assert.equal(found.length, 2);
  assert.match(found[0], /^a.yaml:1:.*no is text in YAML 1.2, but false in/);
  assert.match(found[1], /^a.yaml:2:.*1:30 is text in YAML 1.2, but 90 in/);
  const chosen = await read(text, { formatOptions: { version: "1.2" } });
  assert.deepEqual(await warningsOfConverting(chosen), []);
  assert.deepEqual(await warningsOfConverting(await read(text), "yaml"), []);
});

Deno.test("converting warns once of each tag that it drops", async () => {
  const root = await read(
    "a:\n  b: !deg 90\n  c: !deg 45\n  d: !Pose {x: !!str 1}\n",
  );
  const found = await warningsOfConverting(root);
  assert.equal(found.length, 2);
  assert.match(found[0], /^a.yaml:2:.*The tag !deg is dropped/);
  assert.match(found[1], /^a.yaml:4:.*The tag !Pose is dropped/);
  assert.deepEqual(await warningsOfConverting(root.get("a"), "yaml"), []);
});

Deno.test("a member from another text brings its comments, but no anchors", async () => {
  const other = await read("# c\nb:\n  - 1 # d\ne: &x [2] # f\ng: *x\n");
  const { text } = await edit("a: &x 1\r\n", (root) => {
    for (const key of ["b", "g"]) root.add(key, other.get(key).clone());
  });
  assert.equal(text, "a: &x 1\r\n# c\r\nb:\r\n  - 1 # d\r\ng: [2]\r\n");
});

Deno.test("JSON converts to YAML", async () => {
  const root = await decode(
    utf8('{"on": [{"lr": 1e-7, "v": [1.0, "no"]}], "e": {}}'),
    { format: "json" },
  );
  assert.equal(
    textOf(await encode(root, { format: "yaml" })),
    '"on":\n  - lr: 1.0e-7\n    v: [1.0, "no"]\ne: {}\n',
  );
});

Deno.test("a sandboxed script edits YAML", async () => {
  using dir = tempDir();
  dir.write("a.yaml", "lr: 0.5 # c\n");
  dir.write(
    "s.ts",
    `import { load, save } from "@paramkit/core";
    await save((await load("a.yaml")).set("lr", 0.25), "a.yaml");`,
  );
  const { stderr } = await paramkit([
    "run",
    "--allow-read=a.yaml",
    "--allow-write=a.yaml",
    "s.ts",
  ], { cwd: dir.path });
  assert.equal(
    Deno.readTextFileSync(dir.at("a.yaml")),
    "lr: 0.25 # c\n",
    stderr,
  );
});

Deno.test("a moved value that the versions read differently keeps its spelling", async () => {
  for (const value of ["yes", "0755", "1:30", "off", "1e-3"]) {
    const moved = await edit(`a: ${value}\nsub:\n  k: 1\n`, (r) => {
      const node = r.get("a");
      node.remove();
      r.get("sub").set("a", node);
    });
    assert.deepEqual(moved, {
      text: `sub:\n  k: 1\n  a: ${value}\n`,
      warnings: "",
    });
  }
});

Deno.test("plain data over tags and anchors says what is lost", async () => {
  for (const list of ["\n  - &x 5\n  - !deg 90", " [&x 5, !deg 90]"]) {
    const { warnings } = await edit(`l:${list}\n`, (r) => r.set("l", [5, 45]));
    assert.match(warnings, /l\[0\] loses &x.*\n.*l\[1\] loses !deg/);
  }
});

Deno.test("without its override, a key inherits again", async () => {
  assert.deepEqual(
    await edit(BASE + "b:\n  <<: *x\n  k: 2\n", (r) => r.get("b").delete("k")),
    {
      text: BASE + "b:\n  <<: *x\n",
      warnings: "Without its override, b.k inherits from a.k",
    },
  );
});

Deno.test("a tree as it will be saved has the values that follow an anchor", async () => {
  const root = await read("a: &x {k: 1}\nb: *x\n");
  root.at("a.k").value = 9;
  assert.equal((await asSaved(root, "a.yaml")).at("b.k").value, 9);
});
