import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { encode, load, Param, save } from "../../mod.ts";
import { Origin, placeOf } from "../../lib/plugin/mod.ts";
import { corpus } from "../support/corpus.ts";
import { execute, paramkit, tempDir } from "../support/mod.ts";
import { python } from "../support/python.ts";

const quiet = { onWarning() {} };
const folder = corpus("formats", "xlsx");
let seed = 1;
const pick = (count) => (seed = seed * 48271 % 0x7fffffff) % count;

/** The cells of a sheet, named as the peer names them. */
function cellsOf(name, sheet) {
  return [...sheet].flatMap((row) => [...row]).map((cell) => {
    const { line, column } = placeOf(cell);
    return { cell, key: `${name}!${line},${column}` };
  });
}

/** Whether an edit to a sheet can be saved. Only formulas and references may prevent it. */
async function isAllowed(root, name, edit) {
  const copy = root.clone();
  edit(copy.get(name));
  try {
    return !!await encode(copy, { format: "xlsx", ...quiet });
  } catch (error) {
    assert.match(
      error.message,
      /formula|merged|Cannot insert, remove or move rows/,
    );
    return false;
  }
}

for (const { name: file } of Deno.readDirSync(folder)) {
  if (!file.endsWith(".xlsx")) continue;
  Deno.test(`openpyxl reads exactly what was edited in ${file}`, async () => {
    using dir = tempDir();
    const [input, output] = [join(folder, file), join(dir.path, file)];
    const root = await load(input, quiet);
    assert.deepEqual(
      await encode(root, { format: "xlsx", formatOptions: {} }),
      Deno.readFileSync(input),
    );
    const [edits, ours, removed] = [new Map(), new Map(), new Map()];
    const touched = new Set(["xl/workbook.xml"]);
    const pristine = root.clone();
    for (const [name, sheet] of root.entries()) {
      const cells = cellsOf(name, sheet);
      for (const { cell, key } of cells) ours.set(key, cell.value);
      if (cells.length === 0 || pick(5) === 0) continue;
      touched.add(Origin.of(sheet).link.part);
      const { line: last } = placeOf(sheet.get(sheet.length - 1));
      for (
        const value of [pick(999) + 0.25, ` <é&${pick(99)}>\r\n`, true, null]
      ) {
        const { cell, key } = cells[pick(cells.length)];
        const path = cell.path.slice(sheet.path.length).replace(/^\./, "");
        const isBig = cells.length > 20_000;
        if (
          !isBig &&
          !await isAllowed(
            pristine,
            name,
            (copy) => copy.at(path).become(value),
          )
        ) continue;
        sheet.at(path).become(value);
        edits.set(key, value);
      }
      const row = sheet.get(0);
      const gone = pick(sheet.length);
      const { line } = placeOf(pristine.get(name).get(gone));
      const above = gone > 0
        ? placeOf(pristine.get(name).get(gone - 1)).line
        : 0;
      sheet.push(
        Param.struct(row.keys().map((key, at) => [key, at ? null : 42])),
      );
      edits.set(cells[0].key.replace(/\d+,(?=\d+$)/, `${last + 1},`), 42);
      if (
        above === line - 1 &&
        await isAllowed(pristine, name, (copy) => copy.delete(gone))
      ) {
        sheet.delete(gone);
        removed.set(name, line);
      }
    }
    await save(root, output, quiet);
    const [before, after] = JSON.parse(
      await python("tests/peers/xlsx_peer.py", [input, output]),
    );
    for (const [key, value] of ours) {
      if (value instanceof Temporal.PlainDate || /^\d{4}-.*T/.test(value)) {
        assert.ok(
          before.cells[key].startsWith(
            `${value}`.replace("T", " ").slice(0, 16),
          ),
          key,
        );
      } else assert.equal(value ?? "", before.cells[key] ?? "", key);
    }
    const wanted = {};
    for (
      const [key, value] of new Map([...Object.entries(before.cells), ...edits])
    ) {
      const [, name, row, column] = /^(.*)!(\d+),(\d+)$/.exec(key);
      if (value === null || +row === removed.get(name)) continue;
      wanted[`${name}!${row - (row > removed.get(name))},${column}`] = value;
    }
    const keys = new Set([...Object.keys(wanted), ...Object.keys(after.cells)]);
    for (const key of keys) assert.equal(after.cells[key], wanted[key], key);
    assert.deepEqual(Object.keys(after.parts), Object.keys(before.parts));
    // A number in place of a date needs a new style.
    const changed = Object.keys(before.parts).filter((part) =>
      before.parts[part] !== after.parts[part]
    );
    assert.deepEqual(
      changed.filter((part) => !touched.has(part) && part !== "xl/styles.xml"),
      [],
    );
    assert.ok(changed.length > 1);
  });
}

for (const locale of ["en-US", "de-DE"]) {
  Deno.test(`fighter_param comes back from LibreOffice in ${locale} unchanged`, async () => {
    using dir = tempDir();
    const original = corpus("prc", "fighter_param_wubor_2021.prc");
    const run = async (...args) => {
      const { code, stderr } = await paramkit([...args, "--strict"], {
        cwd: dir.path,
      });
      assert.equal(code, 0, stderr);
    };
    await run("convert", original, "t.xlsx", "--at", "fighter_param_table");
    Deno.mkdirSync(join(dir.path, "profile/user"), { recursive: true });
    dir.write(
      "profile/user/registrymodifications.xcu",
      `<oor:items xmlns:oor="http://openoffice.org/2001/registry"><item oor:path="/org.openoffice.Setup/L10N">` +
        `<prop oor:name="ooSetupSystemLocale"><value>${locale}</value></prop></item></oor:items>`,
    );
    // The CSV shows that the language took effect.
    const isGerman = locale === "de-DE";
    for (const format of isGerman ? ["xlsx", "csv"] : ["xlsx"]) {
      await execute("soffice", [
        `-env:UserInstallation=${pathToFileURL(join(dir.path, "profile"))}`,
        ...[
          "--headless",
          "--convert-to",
          format,
          "--outdir",
          "saved",
          "t.xlsx",
        ],
      ], { cwd: dir.path });
    }
    if (isGerman) assert.match(dir.read("saved/t.csv"), /"0,105"/);
    await run(
      "set",
      original,
      "fighter_param_table",
      "--from",
      "saved/t.xlsx",
      "-o",
      "out.prc",
    );
    assert.deepEqual(dir.bytes("out.prc"), Deno.readFileSync(original));
  });
}
