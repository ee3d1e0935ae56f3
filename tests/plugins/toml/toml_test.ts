import assert from "node:assert/strict";
import { decode, encode, merge, Param } from "../../../mod.ts";
import { paramkit, tempDir, textOf, utf8 } from "../../support/mod.ts";

const strict = { format: "toml", file: "a.toml", onWarning: assert.fail };
const read = (text, options = {}) =>
  decode(utf8(text), { ...strict, ...options });
const write = async (root, options = {}) =>
  textOf(await encode(root, { ...strict, ...options }));

async function edit(text, change, options = {}) {
  const root = await read(text);
  change(root);
  return write(root, options);
}

const set = (key, value) => (root) => root.set(key, value);
const rename = (from, to) => (root) => {
  const node = root.get(from), index = root.keys().indexOf(from);
  root.delete(from);
  root.add(to, node, index);
};

const SPELLINGS = [
  ["0xFF", 171, "0xAB"],
  ["0x00ff", 1, "0x0001"],
  ["0xdead_beef", 0x12345, "0x1_2345"],
  ["0o755", 420, "0o644"],
  ["0b11", 5, "0b101"],
  ["0xff", -1, "-1"],
  ["1_000", -1234567, "-1_234_567"],
  ["1", -(2n ** 63n), "-9223372036854775808"],
  ["1.5", 2, "2.0"],
  ["1.5", -Infinity, "-inf"],
  ["inf", NaN, "nan"],
  ["'a'", "C:\\b", "'C:\\b'"],
  ["'a'", "it's", '"it\'s"'],
  ['"a"', "\x1b\n", '"\\u001b\\n"'],
  ['"""\na"""', 'b "c"\nd\n', '"""\nb "c"\nd\n"""'],
  ["2020-01-01", "2021-02-03", "2021-02-03"],
  [
    "2020-01-01 00:00:00-07:00",
    "2021-01-01T12:00Z",
    "2021-01-01 05:00:00-07:00",
  ],
  ["2020-01-01T00:00Z", "2021-01-01T12:00Z", "2021-01-01T12:00:00Z"],
  ["2020-01-01T07:00:00", "2021-02-03T08:00:00.5", "2021-02-03T08:00:00.5"],
  ["07:00:00", "08:30:00", "08:30:00"],
  ["07:00", "08:30", "08:30"],
  ['"07:00:00"', "08:30:00", '"08:30:00"'],
  ["[07:00:00]", ["08:00:00", "09:00:00"], "[08:00:00, 09:00:00]"],
];

Deno.test("a new value is spelled as the old one was", async () => {
  for (const [old, value, wanted] of SPELLINGS) {
    assert.equal(
      await edit(`a  = ${old} # c\n`, set("a", value)),
      `a  = ${wanted} # c\n`,
    );
    await read(`a = ${wanted}`);
  }
});

const EDITS = {
  "a key beside dotted keys": [
    "a.x = 1\nb = 2\na.y = 3\nc = 4\n",
    (r) => r.get("a").add("z z", 5),
    'a.x = 1\nb = 2\na.y = 3\na."z z" = 5\nc = 4\n',
  ],
  "the last dotted key": [
    "a.x = 1\nb = 2\n",
    (r) => r.get("a").delete("x"),
    "a = {}\nb = 2\n",
  ],
  "dotted keys in an inline table": [
    "i = {p.q=0x1, z=2, p.r=3}\n",
    (r) => r.at("i.p").set("r", 4).add("s", 5),
    "i = {p.q=0x1, z=2, p.r=4, p.s = 5}\n",
  ],
  "an inline table of version 1.1": [
    "i = {\n  p = 1, # c\n}\n",
    (r) => r.get("i").add("q", 2),
    "i = {\n  p = 1, # c\n  q = 2,\n}\n",
  ],
  "a scalar in a table that has only subtables": [
    "[u]\n\n[p.q]\nk = 1\n",
    (r) => r.get("p").add("n", 2),
    "[u]\n\n[p]\nn = 2\n\n[p.q]\nk = 1\n",
  ],
  "a scalar in a root that has only tables": [
    "# Title\n\n[p]\n",
    (r) => r.add("n", 2),
    "# Title\nn = 2\n\n[p]\n",
  ],
  "a table's name, with its comments and subtables": [
    "# c\n[p] # d\nk = 1 # e\n[u]\n[[p.q]]\n",
    rename("p", "n"),
    "# c\n[n] # d\nk = 1 # e\n[u]\n[[n.q]]\n",
  ],
  "a new row, like the one before it": [
    "[[r]]\nat = 07:00:00\no = { k = 1 }\n\n[u]\n",
    (r) => r.get("r").push({ at: "08:00:00", o: { k: 2 } }),
    "[[r]]\nat = 07:00:00\no = { k = 1 }\n\n[[r]]\nat = 08:00:00\no = { k = 2 }\n\n[u]\n",
  ],
  "the last row": ["[[r]]\nk = 1\n", (r) => r.get("r").delete(0), "r = []\n"],
  "lines that end in CRLF": [
    "a = ['''\r\nx''']\r\n",
    (r) => r.add("t", { k: 1 }).get("a").push("y\nz"),
    "a = ['''\r\nx''', '''\r\ny\r\nz''']\r\n\r\n[t]\r\nk = 1\r\n",
  ],
};

for (const [name, [text, change, wanted]] of Object.entries(EDITS)) {
  Deno.test(`TOML keeps its layout around ${name}`, async () => {
    assert.equal(await edit(text, change), wanted);
  });
}

Deno.test("text that is no time takes a time's place with a warning", async () => {
  const old = "2020-01-01T07:00:00";
  for (const text of ["noon", "08:30", "25:00:00", "2021-02-30T08:00:00"]) {
    const found = [];
    const onWarning = (one) => found.push(one.message ?? one);
    assert.equal(
      await edit(`a = ${old}`, set("a", text), { onWarning }),
      `a = "${text}"`,
    );
    assert.match(found.join("\n"), /^a.toml: a is written as text.*07:00:00$/);
  }
});

Deno.test("what TOML cannot hold is refused by its path", async () => {
  for (
    const [value, message] of [
      [[null], /a.toml: Cannot write t.k\[0\] as TOML: it has no null/],
      [2n ** 63n, /Cannot write t.k as TOML: .* 64 bits/],
      ["\ud800", /Cannot write t.k as TOML: it is not Unicode/],
      [Param.date("+012345-01-01"), /Cannot write t.k as TOML: .* four digits/],
      [Param.struct([["a", 1], ["a", 2]]), /t.k.a.*each key only once/],
    ]
  ) {
    await assert.rejects(
      edit("[t]\n", (r) => r.get("t").add("k", value)),
      message,
    );
  }
  await assert.rejects(write(Param.from([1])), /root is a struct/);
});

Deno.test("a fault in the text is refused with its line", async () => {
  await assert.rejects(read("a = 1\na = 2\n"), /a.toml:2:1: Defining a key/);
  await assert.rejects(read("a = 1\rb = 2\r"), /a.toml:1:6: .*CR alone/);
  await assert.rejects(
    read("a = 07:00\n", { formatOptions: { version: "1.0" } }),
    /a.toml:1:/,
  );
});

Deno.test("a merge brings each kind of time, and a table's comments", async () => {
  const base = "a = 07:00:00\nb = 2020-01-01T00:00:00+02:00\n";
  const theirs = "a = 08:00:00\nb = 2021-01-01T00:00:00+02:00\n" +
    "c = 2020-01-01T07:00:00 # local\nd = [2020-01-01T00:00:00-07:00]\n" +
    "\n# Why\n[t]\nk = 0x1F # how\n\n[[t.r]] # row\n";
  const { tree } = merge(await read(base), [await read(theirs)]);
  assert.equal(await write(tree), theirs);
});

Deno.test("JSON converts to TOML", async () => {
  const json =
    '{"t": {"u": {"k": 1.0}}, "r": [{"a b": [1, {}]}], "e": {}, "n": "07:00:00"}';
  assert.equal(
    await write(await decode(utf8(json), { format: "json" })),
    'n = "07:00:00"\n\n[t.u]\nk = 1.0\n\n[[r]]\n"a b" = [1, {}]\n\n[e]\n',
  );
});

Deno.test("a sandboxed script edits TOML", async () => {
  using dir = tempDir();
  dir.write("a.toml", "lr = 0.5 # c\n");
  dir.write(
    "s.ts",
    `import { load, save } from "@paramkit/core";
    await save((await load("a.toml")).set("lr", 0.25), "a.toml");`,
  );
  const { stderr } = await paramkit([
    "run",
    "--allow-read=a.toml",
    "--allow-write=a.toml",
    "s.ts",
  ], { cwd: dir.path });
  assert.equal(dir.read("a.toml"), "lr = 0.25 # c\n", stderr);
});

Deno.test("a TOML string too long to read back is not written", async () => {
  const options = { format: "toml" }, a = "x".repeat(100_000);
  const back = await decode(await encode({ a }, options), options);
  assert.equal(back.get("a").value, a);
  const limit = /past the limit of 100000 characters/;
  await assert.rejects(encode({ a: a + "x" }, options), limit);
  await assert.rejects(decode(`a = "${a.repeat(30)}"`, options), limit);
});
