// Tables within the limits finish or are refused, and V8 does not crash.
import assert from "node:assert/strict";
import { decode, encode, Param } from "../../mod.ts";
import { number, workbook } from "../plugins/xlsx/support.ts";
import { CLI, execute, tempDir } from "../support/mod.ts";

async function inSmallHeap(
  files: Record<string, string | Uint8Array>,
  line: string,
) {
  using dir = tempDir();
  for (const [name, content] of Object.entries(files)) dir.write(name, content);
  const { code, stdout, stderr } = await execute(Deno.execPath(), [
    ...CLI.toSpliced(1, 0, "--v8-flags=--max-old-space-size=128"),
    ...line.split(" "),
  ], { cwd: dir.path });
  assert.ok(code === 0 || code === 1, stderr.slice(0, 500));
  return stdout + stderr;
}

const FULL = /^error: .* limit of 128 MB of memory/m;
const times = <T>(length: number, make: (at: number) => T) =>
  Array.from({ length }, (_, at) => make(at));
const wide = (width: number) =>
  `${times(width, (at) => `c${at}`)}\n${times(width, () => 1)}\n`;

Deno.test("a fill of one edit fits a heap that its nodes would not", async () => {
  const rows = times(1e5, (id) => ({ id, a: 1, b: 2, c: 3, d: 4 }));
  const lines = rows.map(({ id }) => `${id},1,2,3,${id === 9 ? 5 : 4}\n`);
  const files = {
    "a.json": JSON.stringify(rows),
    "t.csv": `id,a,b,c,d\n${lines.join("")}`,
  };
  assert.match(
    await inSmallHeap(files, "convert t.csv b.json --like a.json"),
    /: 1 value changed/,
  );
});

Deno.test("a table too wide for the heap is refused, when read or when it fills", async () => {
  assert.match(
    await inSmallHeap({ "t.csv": wide(7e5) }, "get t.csv [0].c1"),
    FULL,
  );
  assert.match(
    await inSmallHeap(
      { "t.csv": wide(1e5) },
      "convert t.csv u.csv --like t.csv",
    ),
    FULL,
  );
});

Deno.test("a sheet too tall for the heap is refused", async () => {
  const bytes = await workbook(
    `<sheetData>${`<row>${number(1)}</row>`.repeat(4e5)}</sheetData>`,
  );
  assert.match(await inSmallHeap({ "t.xlsx": bytes }, "get t.xlsx S[0]"), FULL);
});

Deno.test("a table longer than any string is refused", async () => {
  const text = "x".repeat(32_000);
  const rows = Param.list(times(17_000, () => ({ text })));
  await assert.rejects(
    encode(rows, { format: "csv" }),
    /Cannot write the table: it is past the limit of 256 MiB/,
  );
});

Deno.test("a cell of too many quotes is refused", () =>
  assert.rejects(
    decode(`a,b\n1,"${'""'.repeat(5e6)}"\n`, { file: "t.csv" }),
    /t.csv:2:\d+: Cannot read the cell: it is past the limit of 10000000 quotes/,
  ));
