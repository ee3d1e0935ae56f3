import assert from "node:assert/strict";
import * as fc from "fast-check";
import { commentedSides } from "../../lib/cli/comments/find.ts";
import { withComments } from "../../lib/cli/comments/keep.ts";
import { rewriteText, treeFromText } from "../../lib/plugin/mod.ts";
import { decode, encode, merge, Param, Registry } from "../../mod.ts";
import { paramkit, tempDir, textOf } from "../support/mod.ts";
import { seeded } from "../support/trees.ts";

/** `name=1!comment` lines, whose comment mark no built-in format has. */
const registry = new Registry();
registry.use({
  name: "bang",
  codecs: [{
    name: "bang",
    extensions: [".bang"],
    decode(_, context) {
      const text = context.text();
      const members = [...text.matchAll(/^(\w+)=(\d+)/gm)].map((found) => ({
        key: found[1],
        start: found.index,
        valueStart: found.index + found[1].length + 1,
        end: found.index + found[0].length,
        value: Param.int(+found[2]),
      }));
      return treeFromText({ start: 0, end: 0, members }, context);
    },
    encode: (root, context) =>
      rewriteText(root, context, {
        comment: /!.*/,
        key: (_, { key }) => `${key}=`,
        value: (node) => `${node}`,
      }),
  }, {
    name: "bare",
    extensions: [".bare"],
    decode: (_, context) =>
      Param.list(
        [...context.text().matchAll(/^\d+/gm)].map(([n]) => Param.int(+n)),
      ),
    encode: (root) => [...root].map((node) => `${node}\n`).join(""),
  }],
});

async function merged(format, texts, prefer = undefined) {
  const said = [];
  const file = `out.${format}`, onWarning = (text) => void said.push(text);
  const options = { format, .../^ba/.test(format) && { registry } };
  const [base, ...sides] = await Promise.all(
    texts.map((text, at) => decode(text, { ...options, file: `v${at}` })),
  );
  const { tree } = merge(base, sides, { prefer, onWarning });
  const kept = await withComments(tree, base, commentedSides(base, sides), {
    file,
    prefer,
    onWarning,
  });
  return [textOf(await encode(kept, { ...options, onWarning })), ...said];
}

const LAYOUTS = {
  yaml: { line: (k, v) => `${k}: ${v}`, note: (text) => ` # ${text}` },
  toml: { line: (k, v) => `${k} = ${v}`, note: (text) => `# ${text}` },
  bang: { line: (k, v) => `${k}=${v}`, note: (text) => `!${text}` },
  json: {
    line: (k, v) => `"${k}": ${v},`,
    note: (text) => ` // ${text}`,
    whole: (body) => `{\n${body}"z": "http://z"\n}\n`,
  },
};

// The model: each of a row's value, comment and comment above is edited by at most one side.
const cell = fc.record({ by: fc.nat(3), was: fc.boolean(), is: fc.boolean() });
for (const [format, { line, note, whole }] of Object.entries(LAYOUTS)) {
  Deno.test(`${format}: a merge has each side's comments in their places`, () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(fc.tuple(cell, cell, cell), { minLength: 1, maxLength: 5 }),
        fc.constantFrom("\n", "\r\n"),
        async (rows, newline) => {
          const text = (sides, writers = sides) => {
            const body = rows.map(([value, after, above], at) => {
              const comment = ({ by, was, is }, where) =>
                (writers.includes(by) ? is : was)
                  ? note(
                    `${where} ${at} by ${writers.includes(by) ? by : "all"}`,
                  )
                  : "";
              return comment(above, "above").replace(/.+/, "$&\n") +
                line(`k${at}`, sides.includes(value.by) ? 2 : 1) +
                `${comment(after, "after")}\n`;
            }).join("");
            return (whole?.(body) ?? body).replaceAll("\n", newline);
          };
          // A side with no comments at all leaves the base's alone.
          const writers = [0, 1, 2].filter((side) => / by /.test(text([side])));
          assert.deepEqual(
            await merged(format, [[], [0], [1], [2]].map((one) => text(one))),
            [text([0, 1, 2], writers)],
          );
        },
      ),
      seeded(40),
    ));
}

const lost = (file, comment) =>
  `${file}: The merge has no place for the comment ${comment}`;
const long = Array.from({ length: 2000 }, (_, at) => `k${at}: 1\n`).join("");
const CASES = {
  "both append to an object": [
    "json",
    '{\n  "a": 1\n}',
    '{\n  "a": 1,\n  "b": 2 // B\n}',
    '{\n  "a": 1,\n  "c": 3 // C\n}',
    ['{\n  "a": 1,\n  "b": 2, // B\n  "c": 3 // C\n}'],
  ],
  "a line inside a block comment": [
    "json",
    '/*\n one\n two\n*/\n{"a": 1}',
    '/*\n ONE\n two\n*/\n{"a": 1}',
    '/*\n one\n two\n three\n*/\n{"a": 2}',
    ['/*\n ONE\n two\n three\n*/\n{"a": 2}'],
  ],
  "both write above one key": [
    "toml",
    "a = 1\n",
    "# A\na = 1\n",
    "# B\na = 1\n",
    ["# A\n# B\na = 1\n"],
  ],
  "both write the same": [
    "toml",
    "a = 1",
    "a = 1 # A",
    "a = 2 # A",
    ["a = 2 # A"],
  ],
  "both write after one key": [
    "yaml",
    "a: 1\n",
    "a: 1 # A\n",
    "a: 2 # B\n",
    ["a: 2 # A\n", lost("v2", "# B")],
  ],
  "the other side removes the key": [
    "yaml",
    "a: 1\nb: 1\n",
    "a: 1 # A\nb: 1\n",
    "b: 1\n",
    ["b: 1\n", lost("v1", "# A")],
  ],
  "a key goes with its old comment": [
    "yaml",
    "a: 1 # old\nb: 1\n",
    "a: 1 # old\nb: 1 # A\n",
    "b: 2\n",
    ["b: 2 # A\n"],
  ],
  "a comment that the base has elsewhere, among equal items": [
    "yaml",
    "- 1 # x\n- 1\n- 1\n- 5\n",
    "- 1 # x\n- 1\n- 1 # x\n- 5\n",
    "- 1 # x\n- 1\n- 1\n- 6\n",
    ["- 1 # x\n- 1\n- 1 # x\n- 6\n"],
  ],
  "a comment that moves": [
    "yaml",
    "a: 1 # x\nb: 1\n",
    "a: 1\nb: 1 # x\n",
    "a: 2 # x\nb: 1\n",
    ["a: 2\nb: 1 # x\n"],
  ],
  "a side with another indent": [
    "yaml",
    "a:\n  b: 1\n  c: 1\n",
    "a:\n    b: 1 # A\n    c: 1\n",
    "a:\n  b: 1\n  c: 2\n",
    ["a:\n    b: 1 # A\n    c: 2\n"],
  ],
  "a key is commented out": [
    "toml",
    "a = 1\nb = 1\n",
    "# a = 1\nb = 1\n",
    "a = 1\nb = 2\n",
    ["# a = 1\nb = 2\n"],
  ],
  "an apostrophe before a comment": [
    "yaml",
    "a: it's\nb: 1\n",
    "a: it's # Ana's\nb: 1\n",
    "a: it's\nb: 2\n",
    ["a: it's # Ana's\nb: 2\n"],
  ],
  "the other side's tag": [
    "yaml",
    "a: 1\n",
    "a: 1 # A\n",
    "a: !deg 1\n",
    ["a: !deg 1 # A\n"],
  ],
  "a comment far into a file": [
    "yaml",
    `${long}z: 1 # ${"x".repeat(9000)}\n`,
    `${long}z: 1 # ${"x".repeat(9001)}\n`,
    `${long}z: 2 # ${"x".repeat(9000)}\n`,
    [`${long}z: 2 # ${"x".repeat(9001)}\n`],
  ],
  "a side that respells a number": [
    "yaml",
    "a: 5\nb: 1\n",
    "a: 5.0 # A\nb: 1\n",
    "a: 5\nb: 2\n",
    ["a: 5 # A\nb: 2\n"],
  ],
  "an anchor that the other side edits": [
    "yaml",
    "a: &x 1\nb: *x\n",
    "a: &x 1\nb: *x # A\n",
    "a: &x 2\nb: *x\n",
    ["a: &x 2\nb: *x # A\n"],
  ],
  "a plugin that keeps no layout": [
    "bare",
    "1\n2\n",
    "3 ; A\n2\n",
    "1\n4\n",
    ["3\n4\n", lost("v1", "; A")],
  ],
  "XML": [
    "paramxml",
    ...[[1, ""], [1, " <!-- A -->"], [2, ""]].map(([value, comment]) =>
      `<struct>\n  <int hash="a">${value}</int>${comment}\n</struct>\n`
    ),
    ['<struct>\n  <int hash="a">2</int> <!-- A -->\n</struct>\n'],
  ],
};
for (const [name, [format, base, a, b, expected]] of Object.entries(CASES)) {
  Deno.test(`comments in a merge: ${name}`, async () =>
    assert.deepEqual(await merged(format, [base, a, b]), expected));
}

Deno.test("a mark in a value that loses a conflict is not a lost comment", async () => {
  const values = {
    yaml: (n) => `a: "x # ${n}"\nb: |\n  # ${n}\n\n  # ${n}\nc: 'y # ${n}'\n`,
    toml: (n) => `a = "x # ${n}"\nb = """\n# ${n}\n"""\nc = '''\n# ${n}'''\n`,
    json: (n) => `{"a": "x\\" // ${n}", "b": "/* ${n} */"}`,
  };
  for (const [format, text] of Object.entries(values)) {
    const [out, ...said] = await merged(format, [1, 2, 3].map(text), "last");
    assert.deepEqual(said, []);
    const [got, wanted] = [out, text(3)].map((one) => decode(one, { format }));
    assert.ok((await got).equals(await wanted));
  }
});

Deno.test("files, commits and folders keep comments, and a patch warns of them", async () => {
  using dir = tempDir();
  const run = (line) => paramkit(line.split(" "), { cwd: dir.path });
  dir.write("g/p.yaml", "a: 1\nb: 1\n");
  dir.write("x/p.yaml", "a: 2 # A\nb: 1\n");
  dir.write("y/p.yaml", "a: 1\n# why\nb: 2 # B\n");
  const both = "a: 2 # A\n# why\nb: 2 # B\n";
  await run("merge g x y -o m --strict");
  assert.equal(dir.read("m/p.yaml"), both);
  const patch = await run("merge g/p.yaml x/p.yaml y/p.yaml -o p.patch.json");
  assert.match(patch.stderr, /^warning: x\/p.yaml: .* the comment # A\n/);
  await run("commit h.db g/p.yaml -m base");
  await run("commit h.db y/p.yaml -m side");
  assert.deepEqual(await run("merge h.db@1 h.db@2 x/p.yaml -o x/p.yaml"), {
    code: 0,
    stdout: "",
    stderr: "",
  });
  assert.equal(dir.read("x/p.yaml"), both);
});
