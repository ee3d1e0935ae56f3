import assert from "node:assert/strict";
import { join } from "node:path";
import {
  checkCodec,
  Param,
  Registry,
  rewrite,
  textOriginOf,
  treeFromText,
} from "../../lib/plugin/mod.ts";
import { decode, encode } from "../../mod.ts";
import { PROJECT, tempDir } from "../support/mod.ts";

const source = /^```ts file=ini\/mod.ts\n([^]*?)^```/m
  .exec(Deno.readTextFileSync(join(PROJECT, "docs/plugins.md")))[1]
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
  return rewrite(root, textOriginOf(root, { originalText: text }), {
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
