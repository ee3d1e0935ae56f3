// Input past a limit must be refused before it is built, so each case has a small heap.
import assert from "node:assert/strict";
import { ParamDB } from "../../mod.ts";
import { limits } from "../../lib/plugin/mod.ts";
import { sql } from "../history/support.ts";
import { u32, withMember } from "../plugins/prc/build.ts";
import { CLI, execute, tempDir } from "../support/mod.ts";
import { readerCases } from "./target.ts";

const HEAP_MB = 256;
const many = (text: string) => text.repeat(limits.nodes + 1);
const deep = (open: string, close: string) =>
  open.repeat(100_000) + close.repeat(100_000);

function widePrc() {
  const count = limits.nodes + 1;
  const head = withMember([11, ...u32(count)]);
  const bytes = new Uint8Array(head.length + count * 4);
  bytes.set(head);
  return bytes;
}

const model = (labels: object, value: object) =>
  JSON.stringify({
    schema: { labels },
    a: { title: "A", type: "int", value: [value] },
  });
const upTo = (max: number) => ({
  type: "int",
  validators: { range: { min: 0, max } },
});

const FILES: Record<string, [() => string | Uint8Array, RegExp]> = {
  "many.prc": [widePrc, /limit of 10000000 nodes/],
  "many.json": [() => `[${many("0,")}0]`, /limit of 10000000 nodes/],
  "many lists.json": [() => `[${many("[],")}0]`, /limit of 10000000 nodes/],
  "many.param.json": [
    () => `{"paramkit": 1, "root": {"list": [${many('{"u8":1},')}]}}`,
    /limit of 10000000 nodes/,
  ],
  "many.xml": [
    () => `<struct><list hash="a">${many("<int/>")}</list></struct>`,
    /limit of 10000000 nodes/,
  ],
  "many.csv": [() => `a\n${many("1\n")}`, /limit of 10000000/],
  "wide.csv": [() => `${many("a,")}a\n`, /limit of/],
  "deep.json": [() => deep("[", "]"), /limit of 256 levels/],
  "deep.xml": [
    () => `<struct>${deep('<list hash="a">', "</list>")}</struct>`,
    /limit of 256 levels/,
  ],
  "years.json": [
    () => model({ year: upTo(1e9) }, { year: 1, value: 1 }),
    /limit/,
  ],
};
for (const { tooLarge } of await readerCases()) Object.assign(FILES, tooLarge);

async function assertRefused(cwd: string, args: string[], message: RegExp) {
  const capped = CLI.toSpliced(
    1,
    0,
    `--v8-flags=--max-old-space-size=${HEAP_MB}`,
  );
  const { code, stderr } = await execute(
    Deno.execPath(),
    [...capped, ...args],
    { cwd },
  );
  assert.equal(code, 1, stderr.slice(0, 500));
  assert.ok(stderr.startsWith(`error: ${args[1]}`), stderr.slice(0, 500));
  assert.match(stderr, message);
}

for (const [name, [make, message]] of Object.entries(FILES)) {
  Deno.test(`${name} is refused in a heap of ${HEAP_MB} MB`, async () => {
    using dir = tempDir();
    dir.write(name, make());
    await assertRefused(dir.path, ["validate", name], message);
  });
}

Deno.test("a huge file is refused unread", async () => {
  using dir = tempDir();
  Deno.truncateSync(dir.write("huge.json", ""), 2 ** 34);
  await assertRefused(dir.path, ["show", "huge.json"], /limit of 256 MiB/);
});

Deno.test("a small compressed row is refused by the size that it states", async () => {
  using dir = tempDir();
  await (await ParamDB.open(dir.at("lab.db"), { store: "paramdb" })).dispose();
  // A zstd frame of 2 GB of spaces, in blocks of four bytes.
  const frame = `28b52ffd8058${Uint8Array.from(u32(2 ** 31)).toHex()}${
    "02001020".repeat(2 ** 14)
  }010000`;
  sql(
    dir.at("lab.db"),
    `INSERT INTO snapshot (id, message, timestamp, data) VALUES (1, '', '2026-01-01 00:00:00.000000', x'${frame}')`,
  );
  await assertRefused(dir.path, ["show", "lab.db"], /limit of 256 MiB/);
});
