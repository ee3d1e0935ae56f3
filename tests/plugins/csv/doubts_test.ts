import assert from "node:assert/strict";
import { fill, Param } from "../../../mod.ts";
import { read, write } from "./support.ts";

/** Checks a table's first row, and its one warning or that it has none. */
async function check(text, first, warning?, options?) {
  const { table, warnings } = await read(text, options);
  assert.deepEqual(table.get(0).toJSON(), first, text);
  assert.equal(warnings.length, warning ? 1 : 0, `${text}\n${warnings}`);
  if (warning) assert.match(warnings[0], warning, text);
}

Deno.test("a header whose last name is empty is no title", async () => {
  await check("id,n,\na,1,odd\nb,2,ok\n", { id: "a", n: 1, "": "odd" });
  await check("Run,,\nid,n,\na,1,odd\nb,2,ok\n", { id: "a", n: 1, "": "odd" });
  await check("id,\n\na,odd\n\nb,ok\n", { id: "a", "": "odd" }, /a title/);
  await check("id,\na,1\nb,2\n", { id: "a", "": 1 }, /header=1, or header=2/);
  await check(
    "id,\na,\nb,odd\nc,\n",
    { id: "a", "": null },
    /header=1, or header=3/,
  );
  await check("id,\na,odd\nb,ok\n", { id: "a", "": "odd" }, /may be a title/);
  await check("id,\na,odd\nb,ok\n", { a: "b", odd: "ok" }, undefined, {
    header: 2,
  });
});

Deno.test("a real title gets no warning", async () => {
  for (
    const title of [
      "Birds\n",
      "Birds,\n,\n",
      "Birds of the marsh,\n",
      "# birds\n",
    ]
  ) {
    await check(`${title}id,kind\na,wader\nb,duck\n`, {
      id: "a",
      kind: "wader",
    });
  }
  await check("birds;\nid;n\na;1\nb;2\n", { id: "a", n: 1 });
  await check("GDP,\nland,2020\nde,1.5\nfr,2.5\n", { land: "de", 2020: 1.5 });
});

Deno.test("a doubtful separator or first row is told of", async () => {
  const text = "path\na|b\nc|d\ne|f\n";
  await check(text, { a: "c", b: "d" }, /header=2, or separator=comma/);
  await check(text, { path: "a|b" }, undefined, { separator: "comma" });
  await check(
    "id,a;b\nx,y;z\n",
    { "id,a": "x,y", b: "z" },
    /semicolon or separator=comma/,
  );
  await check("id;kg, netto\nx;1,5\n", { id: "x", "kg, netto": 1.5 });
  await check("lr,0.5\nsteps,9\n", { lr: "steps", "0.5": 9 }, /header=none/);
  await check(
    "#id,n\na,few\nb,2\n",
    { a: "b", few: 2 },
    /header=2, or header=1/,
  );
  await check("id,1,2\na,5,6\n", { id: "a", 1: 5, 2: 6 });
});

Deno.test("numbers that may be text are told of", async () => {
  for (
    const [text, name] of [
      ['x,y\n"3,5",0.5\n"1,25",0.1', "x"],
      ['x\n"3,5"\n"7,1"', "x"],
      ["x;y\n3,3;a\n5,5;b", "x"],
      ['x,y\n"64,128",0.5', "x"],
      ['x\n"255,128,100"', "x"],
      ["t v\n1 250.5\n2 300.5", "t v"],
      ["x,y\n1 250,a\n2 300,b", "x"],
      ["x;y\n612 345 678;a\n698 765 432;b", "x"],
      ["x;y\n2.4;0,5", "x"],
      ["x\n3.9\n3.10", "x"],
      ["appVersion\n2.20", "appVersion"],
      ["version\n2024.1.10", "version"],
      ["code\n12E3", "code"],
    ]
  ) {
    const { warnings } = await read(text);
    assert.equal(warnings.length, 1, text);
    assert.ok(warnings[0].endsWith(`--format-option text=${name}`), text);
    assert.deepEqual((await read(text, { text: name })).warnings, []);
  }
  await check('x\n"3,5"', { x: 3.5 }, undefined, { decimal: "comma" });
  await check("x;y\n172.116.100.101;0,5", { x: "172.116.100.101", y: 0.5 });
});

Deno.test("German, French, Swiss and English numbers get no warning", async () => {
  for (
    const row of [
      "1.234.567;3,3",
      "1 234 567;3,3",
      "1\u202f234\u202f567;3,3",
      "1'234'567;3.3",
      '"1,234,567",3.3',
    ]
  ) {
    await check(`x${row.includes(";") ? ";" : ","}y\n${row}`, {
      x: 1234567,
      y: 3.3,
    });
  }
});

Deno.test("an error cell is known in any language", async () => {
  const rows = () => Param.from([{ n: 1, s: "a" }]);
  for (
    const cell of [
      "#BEZUG!",
      "#¿NOMBRE?",
      "#ДЕЛ/0!",
      "#NV",
      "#Н/Д",
      "#名称?",
      "#YOK",
      "Err :502",
      "Fehler:522",
    ]
  ) {
    for (const body of [`1,${cell}`, `1,a\n2,${cell}`]) {
      const { table, warnings } = await read(`n,s\n${body}\n`);
      assert.match(warnings.join(), /failed formula/, cell);
      assert.throws(() => fill(rows(), table), /failed formula/, cell);
    }
    await check(await write([{ s: cell }]), { s: cell });
  }
  for (const s of ["#1", "#FF0000", "#TODO", "#wow!", "#../a/b", "port:502"]) {
    await check(`n,s\n1,${s}\n`, { n: 1, s });
  }
});

Deno.test("pairs of small whole numbers may be lists", async () => {
  const lists = /may be lists of numbers/;
  const first = { q: "a", to: 1.2 };
  await check('q,to\na,"1,2"\nb,"0,2"\nc,"1,10"\n', first, lists);
  await check('q,to\na,"1,2"\nb,"0,2"\n', first, lists);
  await check("q;to\na;1,2\nb;1,10\n", first, lists);
  await check("q;to\na;1,20\nb;1,10\n", first);
  await check('q,to\na,"1,2"\nb,"0,25"\n', first);
  await check('q,to\na,"1,2"\nb,"1,10"\n', first, undefined, {
    decimal: "comma",
  });
});

Deno.test("thousands among small fractions may have another decimal mark", async () => {
  const first = { q: "a", f: 5100 };
  await check("q;f\na;5.100\nb;4,8\n", first, /:2:3.*"5.100" as thousands/);
  await check('q,f\na,"5,100"\nb,4.8\n', first, /decimal=point confirms/);
  await check("q;f\na;5.100\nb;950,5\n", first);
  await check("q;f\na;5.100\nb;4,8\nc;1.200,5\n", first);
  await check("q;f\na;5.100\nb;4,8\n", first, undefined, { decimal: "comma" });
});
