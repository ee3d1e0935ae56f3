import assert from "node:assert/strict";
import { join } from "node:path";
import {
  checkCodec,
  Param,
  Registry,
  rewriteText,
  treeFromText,
} from "../../lib/plugin/mod.ts";
import { decode, encode, load, save } from "../../mod.ts";
import { PROJECT, tempDir } from "../support/mod.ts";

const source = /^```ts file=ini\/mod.ts\n([^]*?)^```/m
  .exec(
    Deno.readTextFileSync(join(PROJECT, "docs/guides/write-a-plugin.md")),
  )[1]
  .replace(
    "@paramkit/core/plugin",
    import.meta.resolve("../../lib/plugin/mod.ts"),
  );
const { default: ini, codec } = await import(
  `data:application/typescript,${encodeURIComponent(source)}`
);

const INI =
  "; Top\n\ntitle = x\n\n; Bird\n[a]\n  ; Heavy\n  w=78\n  s  = 1.90\n\n[b]\nk =\n; End\n";

Deno.test("the manual's INI plugin keeps layout", async () => {
  const cases = [
    [(r) => r.get("a").set("w", 5), INI.replace("78", "5")],
    [(r) => r.get("b").set("k", "12"), INI.replace("k =", 'k ="12"')],
    [(r) => r.get("a").add("n", true), INI.replace("90\n", "90\n  n = true\n")],
    [(r) => r.add("n", 1), INI.replace("x\n", "x\nn = 1\n")],
    [(r) => {
      r.add("c", { z: 1 });
      r.get("b").add("y", 2);
    }, INI.replace("; End", "y = 2\n\n[c]\nz = 1\n; End")],
    [(r) => r.get("a").delete("w"), INI.replace("  ; Heavy\n  w=78\n", "")],
    [(r) => r.get("b").delete("k"), INI.replace("k =\n", "")],
    [(r) => r.delete("a"), "; Top\n\ntitle = x\n\n[b]\nk =\n; End\n"],
    [
      (r) => r.get("a").move(0, 1),
      INI.replace(/( {2}; H.*\n.*\n)(.*\n)/, "$2$1"),
    ],
    [
      (r) => {
        r.move(1, 2);
        r.get("a").set("s", 2.5);
      },
      "; Top\n\ntitle = x\n\n[b]\nk =\n\n; Bird\n[a]\n  ; Heavy\n  w=78\n  s  = 2.5\n; End\n",
    ],
  ];
  const options = { format: "ini", registry: new Registry([ini]) };
  const forms = [
    (text) => text,
    (text) => text.replaceAll("\n", "\r\n"),
    (text) => text.replaceAll("\n", "\r"),
    (text) => text.replace("\n; End\n", ""),
  ];
  for (const [edit, expected] of cases) {
    for (const form of forms) {
      const root = await decode(form(INI), options);
      edit(root);
      assert.equal(
        new TextDecoder().decode(await encode(root, options)),
        form(expected),
      );
    }
  }
  await checkCodec(codec, { "a.ini": INI }, { editsInPlace: true });
});

Deno.test("the manual's INI plugin checks, with no casts", async () => {
  using dir = tempDir();
  dir.write("mod.ts", source);
  assert.doesNotMatch(
    source.replace(/\* as pk|`.*`/g, ""),
    / as |: any|[\w)\]]!/,
  );
  const { success, stderr } = await new Deno.Command(Deno.execPath(), {
    args: [
      "check",
      "-q",
      "--config",
      join(PROJECT, "deno.json"),
      join(dir.path, "mod.ts"),
    ],
  }).output();
  assert.ok(success, new TextDecoder().decode(stderr));
});

/** Edits a text. `build` gives its members, with `at` for the range of `key=1`. */
function edited(text, build, edit) {
  const at = (key) => {
    const start = text.indexOf(`${key}=`), valueStart = start + key.length + 1;
    const value = Param.int(+text[valueStart]);
    return { key: key.at(-1), start, valueStart, end: valueStart + 1, value };
  };
  const root = treeFromText({ start: 0, end: 0, ...build(at) }, {
    text: () => text,
  });
  edit(root);
  return rewriteText(root, { originalText: text }, {
    comment: /#.*/,
    key: (_, { key }) => `${key}=`,
    value: String,
  });
}

Deno.test("members that are scattered go, and move, together", () => {
  const text = "# X\na.x=1\nb=2 # B\na.y=3 # Y\n";
  const build = (at) => ({
    members: [
      { key: "a", start: 0, end: 0, members: [at("a.x"), at("a.y")] },
      at("b"),
    ],
  });
  assert.equal(edited(text, build, (r) => r.delete("a")), "b=2 # B\n");
  assert.equal(
    edited(text, build, (r) => r.move(0, 1)),
    "b=2 # B\n# X\na.x=1\na.y=3 # Y\n",
  );
});

Deno.test("a member may share its line with a list's marker", () => {
  const text = "- x=1 # X\n  y=2\n- z=3\n";
  const build = (at) => ({
    items: [
      { start: 0, end: 1, members: [at("x"), at("y")] },
      { start: 16, end: 17, members: [at("z")] },
    ],
  });
  for (
    const [edit, expected] of [
      [(r) => r.get(0).delete("x"), "- y=2\n- z=3\n"],
      [(r) => r.get(0).move(0, 1), "- y=2\n  x=1 # X\n- z=3\n"],
      [(r) => r.get(1).add("n", 4), `${text}  n=4\n`],
      [(r) => r.move(0, 1), "- z=3\n- x=1 # X\n  y=2\n"],
    ]
  ) assert.equal(edited(text, build, edit), expected);
});

const asIni = (changes = {}) => ({
  format: "ini",
  registry: new Registry([{ name: "ini", codecs: [{ ...codec, ...changes }] }]),
});
const textOf = async (root, options) =>
  new TextDecoder().decode(await encode(root, options));
function rename(parent, from, to) {
  const node = parent.get(from);
  node.remove();
  parent.set(to, node);
}

Deno.test("a renamed section keeps its lines, and a copy leaves them", async () => {
  const text = "[a]\n; One\nx=1.0\n[b]\nx=2\n", options = asIni();
  for (
    const [edit, expected] of [
      [(r) => rename(r, "b", "z"), text.replace("[b]", "[z]")],
      [(r) => rename(r, "a", "z"), "[b]\nx=2\n[z]\n; One\nx=1.0\n"],
      [(r) => {
        for (const [from, to] of ["at", "ba", "tb"]) rename(r, from, to);
      }, "[a]\nx=2\n[b]\n; One\nx=1.0\n"],
      [(r) => r.add("c", r.get("b").clone(), 0), `\n[c]\nx = 2\n${text}`],
    ]
  ) {
    const root = await decode(text, options);
    edit(root);
    assert.equal(await textOf(root, options), expected);
  }
});

Deno.test("a key that is spelled in members or in a tag is renamed", () => {
  const renamed = (text, tree, printer) => {
    const root = treeFromText(tree, { text: () => text });
    rename(root, "a", "z");
    return rewriteText(root, { originalText: text }, {
      comment: /#.*/,
      ...printer,
    });
  };
  const value = Param.int(1);
  const x = { key: "x", start: 0, valueStart: 4, end: 5, value };
  const a = { key: "a", start: 0, end: 0, members: [x] };
  assert.equal(
    renamed("a.x=1\n", { start: 0, end: 0, members: [a] }, {
      value: (node, { key }) => `${key}.x=${node.get("x")}`,
    }),
    "z.x=1\n",
  );
  const members = [{ key: "a", start: 1, end: 6, value }];
  assert.equal(
    renamed("(<a 1>)", { start: 0, end: 7, inside: [1, 6], members }, {
      value: (node, { key }) => `<${key} ${node}>`,
    }),
    "(<z 1>)",
  );
});

Deno.test("the manual's INI plugin agrees with a plain model", async () => {
  let seed = 12;
  const below = (n) => (seed = seed * 48271 % 2147483647) % n;
  const pick = (items) => items[below(items.length)];
  const isSection = (value) => typeof value === "object";
  /** Reads INI without the plugin. */
  function parse(text) {
    const top = {};
    let section = top;
    for (const line of text.split(/\r?\n/).map((line) => line.trim())) {
      if (/^(;|$)/.test(line)) continue;
      const [, name, key, value] = /^(?:\[(\w)\]|(\w) *= *(\d+))$/.exec(line);
      assert.ok(!(name ? name in top : key in section), text);
      if (name) section = top[name] = {};
      else section[key] = +value;
    }
    return top;
  }
  const texts = [
    "; T\nt = 1\nu=2\n\n; A\n[a]\n  ; X\n  x=3\n  y = 4\n\n[b]\nx=5\n[c]\n; End\n",
    "[b]\r\ny=6\r\n[a]\r\nx=7\r\nt=8",
    "x=9",
  ];
  const options = asIni();
  for (let run = 0; run < 600; run++) {
    const [text, otherText] = [pick(texts), pick(texts)];
    const [root, model] = [await decode(text, options), parse(text)];
    const other = [await decode(otherText, options), parse(otherText)];
    const containers = (node, plain) => [
      [node, plain],
      ...Object.keys(plain).filter((key) => isSection(plain[key]))
        .map((key) => [node.get(key), plain[key]]),
    ];
    for (let steps = 1 + below(6); steps > 0; steps--) {
      const [from, plain] = pick(
        below(6) ? containers(root, model) : containers(...other),
      );
      const key = pick(Object.keys(plain));
      const verb = key && pick(["move", "move", "copy", "remove", "order", ""]);
      if (verb === "order") {
        from.move(below(from.length), below(from.length));
        continue;
      }
      const value = verb
        ? structuredClone(plain[key])
        : pick([run, { x: 0 }, {}]);
      let node = verb ? from.get(key) : Param.from(value);
      if (verb === "copy") node = node.clone();
      else if (verb) {
        node.remove();
        delete plain[key];
      }
      if (verb === "remove") continue;
      const [to, target] = isSection(value)
        ? [root, model]
        : pick(containers(root, model));
      const name = pick([..."abctxyz"]);
      if (name in target) to.set(name, node);
      else to.add(name, node, below(to.length + 1));
      target[name] = value;
    }
    assert.deepEqual(parse(await textOf(root, options)), model, `run ${run}`);
  }
});

Deno.test("text that reads back as another tree is not saved", async () => {
  using dir = tempDir();
  dir.write("a.ini", INI);
  const file = join(dir.path, "a.ini");
  for (
    const [spoil, message] of [
      [(text) => text.replace("  n = 1\n", "") + "n = 1\n", /a\.n is missing/],
      [(text) => text.replace("78", "79"), /a\.w is int "79" instead of/],
      [(text) => `${text}q = 1\n`, /b\.q is extra/],
      [(text) => `${text}?\n`, /read back, it is refused: Expected/],
    ]
  ) {
    const options = asIni({ encode: (...all) => spoil(codec.encode(...all)) });
    const root = await load(file, options);
    root.get("a").add("n", 1);
    await assert.rejects(save(root, file, options), { message, file });
    assert.equal(Deno.readTextFileSync(file), INI);
  }
});

Deno.test("a type or an encoding of the format's own reads back", async () => {
  const options = asIni();
  const bytes = Uint8Array.from([255, 254, 97, 0, 61, 0, 233, 0]);
  const root = await decode(bytes, options);
  root.add("n", Param.u8(3));
  root.add("f", Param.f32(0.1));
  assert.equal(
    new TextDecoder("utf-16le").decode(await encode(root, options)),
    "a=é\nn = 3\nf = 0.1",
  );
});

Deno.test("checkCodec shows a lost rename, with the text", async () => {
  const encode = (root, context) =>
    root.has("a") ? codec.encode(root, context) : context.originalText;
  await assert.rejects(
    checkCodec({ ...codec, encode }, { "a.ini": "[a]\nx=1\n" }, {
      editsInPlace: true,
    }),
    /After renaming a, .*tree: added is missing.*wrote "\[a\]\\nx=1\\n"/,
  );
});

Deno.test("a range of the wrong shape is refused", () => {
  for (const inside of [{ start: 1, end: 1 }, [1], [2, 1], [1, 9]]) {
    const root = { start: 0, end: 2, inside, items: [] };
    assert.throws(
      () => treeFromText(root, { text: () => "[]" }),
      /inside: \[start, end\]/,
    );
  }
});
