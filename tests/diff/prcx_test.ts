import assert from "node:assert/strict";
import { decode, encode, Param, patch, toPrcx } from "../../mod.ts";
import { textOf } from "../support/mod.ts";

const DUMMY = "<hash40>dummy</hash40>";
const ints = (...values: number[]) =>
  values.map((n) => `<int>${n}</int>`).join("");
const xml = (body: string, file = "base.xml") =>
  decode(`<struct>${body}</struct>`, { file });
const list = (items: string) => `<list hash="n">${items}</list>`;
const int = (key: string, value: number) => `<int hash="${key}">${value}</int>`;

async function check(
  base: string,
  mod: string,
  wanted: string,
  ...expected: RegExp[]
) {
  const warnings: string[] = [];
  const result = patch(await xml(base), await xml(mod, "mod.prcxml"), {
    onWarning: (text) => warnings.push(text),
  });
  assert.ok(
    result.equals(await xml(wanted), { ordered: true }),
    Deno.inspect(result),
  );
  assert.equal(warnings.length, expected.length, warnings.join("\n"));
  expected.forEach((pattern, at) => assert.match(warnings[at], pattern));
}

Deno.test("list items merge by position, and a dummy skips one of any type", async () => {
  await check(list(ints(1, 2, 3)), list(DUMMY + ints(9)), list(ints(1, 9, 3)));
  await check(
    list(ints(1)),
    list(DUMMY + ints(2, 3) + DUMMY),
    list(ints(1, 2, 3)),
  );
});

Deno.test("a dummy past the end leaves no gap", async () => {
  await check(
    list(ints(1)),
    list(DUMMY.repeat(3) + ints(9)),
    list(ints(1, 9)),
    /position 3 is added to n at 1/,
  );
});

Deno.test("dummy is literal as a member and inside what is appended", async () => {
  const member = (name: string) => `<hash40 hash="h">${name}</hash40>`;
  await check(member("a"), member("dummy"), member("dummy"));
  await check(
    list(""),
    list(`<list>${DUMMY}</list>`),
    list(`<list>${DUMMY}</list>`),
  );
});

Deno.test("an index is ignored, with a warning where it is wrong", async () => {
  await check(
    list(ints(1, 2)),
    list('<int index="1">9</int>'),
    list(ints(9, 2)),
    /^mod\.prcxml:1:24: The item with index="1" is at position 0, so it lands on n\[0\], not on n\[1\]/,
  );
  await check(
    list(ints(1, 2)),
    list('<int index="0">9</int>'),
    list(ints(9, 2)),
  );
});

Deno.test("a missing key is appended with a warning, and repeats pair in turn", async () => {
  await check(
    int("weight", 1),
    int("wieght", 2),
    int("weight", 1) + int("wieght", 2),
    /has no wieght.*Did you mean weight\?/,
  );
  await check(
    int("a", 1) + int("a", 2),
    int("a", 5),
    int("a", 5) + int("a", 2),
  );
  await check(
    int("a", 1),
    int("a", 5) + int("a", 6),
    int("a", 5) + int("a", 6),
    /a repeat was added/,
  );
});

Deno.test("a type mismatch names the patch, the path and both types", async () => {
  const [base, mod] = [
    await xml(list(ints(1))),
    await xml(list("\n<uint>1</uint>"), "mod.prcxml"),
  ];
  assert.throws(() => patch(base, mod), {
    message:
      "mod.prcxml:2:1: Cannot patch n[0]: the base has an i32 there, but the patch has a u32",
  });
});

Deno.test("a patch is made with full-length lists and the repeats that lead to a change", async () => {
  const a = await xml(
    int("same", 1) + list(ints(1, 2, 3)) + int("r", 1) + int("r", 2) +
      int("r", 3),
  );
  const b = await xml(
    int("same", 1) + list(ints(1, 9, 3)) + int("r", 1) + int("r", 8) +
      int("r", 3) + int("new", 4),
  );
  assert.ok(
    toPrcx(a, b).equals(
      await xml(
        list(DUMMY + ints(9) + DUMMY) + int("r", 1) + int("r", 8) +
          int("new", 4),
      ),
    ),
  );
  assert.match(
    textOf(await encode(toPrcx(a, a), { format: "prcxml" })),
    /\n<struct\/>$/,
  );
});

Deno.test("what the format cannot express is refused by path", () => {
  const rows = (...names: string[]) => names.map((name) => ({ name }));
  const a = {
    rows: rows("heron", "newt"),
    gone: 1,
    n: Param.i32(1),
    h: [Param.hash("a")],
  };
  const b = { rows: rows("newt"), n: Param.u32(1), h: [Param.hash("dummy")] };
  assert.throws(() => toPrcx(a, b), {
    message:
      "Cannot make an ARCropolis patch: it has no way to\n  remove gone\n  remove rows[name=heron]\n" +
      "  change the type of n from an i32 to a u32\n  set h[0] to the hash dummy",
  });
});

Deno.test("an insertion overwrites the rows after it, with a warning", () => {
  const warnings: string[] = [];
  const [a, b] = [Param.from({ n: [1, 2] }), Param.from({ n: [0, 1, 2] })];
  assert.ok(
    patch(a, toPrcx(a, b, { onWarning: (text) => warnings.push(text) })).equals(
      b,
    ),
  );
  assert.match(warnings.join(), /^Rows of n change places/);
});
