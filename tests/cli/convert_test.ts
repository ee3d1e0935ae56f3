import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import {
  type ConversionResult,
  convertAll,
} from "../../lib/cli/commands/convert/pool.ts";
import { walkFolder } from "../../lib/cli/folder.ts";
import { use } from "../../mod.ts";
import { racerFolder, RACERS } from "./racers.ts";
import { linkTest } from "../support/platform.ts";

Deno.test("plain JSON with --like gives the same bytes back", async () => {
  using dir = racerFolder();
  assert.deepEqual(await dir.run("convert racers.prc r.json"), {
    code: 0,
    stdout: "",
    stderr: "",
  });
  assert.equal(JSON.parse(dir.read("r.json")).racer_table[1].weight, 112);
  const back = await dir.run("convert r.json back.prc --like racers.prc");
  assert.equal(back.stderr, "Wrote back.prc: 0 values changed\n");
  assert.deepEqual(dir.bytes("back.prc"), RACERS);
});

Deno.test("a table needs a list, and the error names one", async () => {
  using dir = racerFolder();
  const { code, stderr } = await dir.run("convert racers.prc t.csv");
  assert.equal(code, 1);
  assert.match(stderr, /t.csv: .*--at racer_table\n$/);
  assert.deepEqual(dir.list(), ["ParamLabels.csv", "racers.prc"]);
});

Deno.test("the output takes options and an encoding of its own", async () => {
  using dir = racerFolder();
  dir.write("a.json", '[{"é": 0.5, "n": 1}]');
  await dir.run(
    "convert a.json t.txt --to csv --to-option separator=semicolon --to-encoding cp1252",
  );
  assert.equal(String.fromCharCode(...dir.bytes("t.txt")), "é;n\n0,5;1\n");
  assert.equal((await dir.run("convert a.json t.csv --to-option x")).code, 2);
  assert.match(
    (await dir.run("convert a.json t --to jsno")).stderr,
    /Did you mean json/,
  );
});

Deno.test("a folder is converted past a bad file, and back", async () => {
  using dir = racerFolder();
  const names = ["a.prc", "a.stprm", "sub é/B.PRC", "sub é/c.stdat"];
  for (const name of names) dir.write(`in/${name}`, RACERS);
  dir.write("in/bad.prc", RACERS.slice(0, 30));
  dir.write("in/.git/x.prc", "hidden");
  dir.write("in/readme.txt", "no parameters");
  dir.write("in/ParamLabels.csv", "0x01,a");

  const there = await dir.run("convert in out --to json");
  assert.equal(there.code, 1);
  assert.match(
    there.stderr,
    /^error: in.bad.prc: .*\nConverted 4 files into out; 1 failed\n$/,
  );
  assert.deepEqual(dir.list("out"), ["a.prc.json", "a.stprm.json", "sub é"]);
  assert.deepEqual(dir.list("out/sub é"), ["B.json", "c.stdat.json"]);

  dir.write("out/stray.json", "{}");
  const back = await dir.run("convert out back --like in");
  assert.match(
    back.stderr,
    /stray.json: .*no original[^]*4 files into back; 1 failed/,
  );
  for (const name of names) assert.deepEqual(dir.bytes(`back/${name}`), RACERS);
});

Deno.test("what a run wrote inside the folder is not converted by the next", async () => {
  using dir = racerFolder();
  for (const line of [". json", ". json"]) {
    const { stderr } = await dir.run(`convert ${line} --to json`);
    assert.equal(stderr, "Converted 1 file into json\n");
  }
  dir.write("one/a.prc", RACERS);
  await dir.run("convert one one --to json");
  await dir.run("convert one one --to json");
  assert.deepEqual(dir.list("one"), ["a.json", "a.prc"]);
});

Deno.test("a folder needs a format and some files", async () => {
  using dir = racerFolder();
  dir.write("empty/readme.txt", "");
  assert.equal((await dir.run("convert . out")).code, 2);
  assert.match(
    (await dir.run("convert empty out --to json")).stderr,
    /no file in it/,
  );
});

linkTest("a walk follows links to files, and not to folders", () => {
  using dir = racerFolder();
  Deno.symlinkSync(dir.path, dir.at("loop"), { type: "dir" });
  Deno.symlinkSync(dir.at("racers.prc"), dir.at("link.prc"), { type: "file" });
  assert.deepEqual(walkFolder(dir.path), {
    names: ["link.prc", "racers.prc"],
    errors: [],
  });
  assert.match(
    walkFolder(dir.at("none")).errors[0].message,
    /Cannot read the folder/,
  );
});

Deno.test("threads give what one gives, in order, even if they cannot start", async () => {
  using dir = racerFolder();
  // This format is slow here, and says which thread wrote a file.
  const plugin = dir.write(
    "slow.ts",
    `export default { name: "slow", codecs: [{ name: "slow", extensions: [".slow"],
      decode() {},
      async encode(root, context) {
        const isMain = !("WorkerGlobalScope" in globalThis);
        if (isMain) await new Promise((go) => setTimeout(go, 100));
        else context.warn("on a thread");
        return JSON.stringify(root.at("racer_table[0].weight"));
      } }] };
`,
  );
  const { default: slow } = await import(pathToFileURL(plugin).href);
  use(slow);
  dir.write("bad.prc", "bad");
  const entries = [undefined, "file:///none.ts", "data:text/javascript,"];
  for (const entry of entries) {
    const works = entry === undefined;
    const folder = `out${entries.indexOf(entry)}`;
    const jobs = Array.from({ length: works ? 100 : 8 }, (_, at) => ({
      input: dir.at(at === 6 ? "bad.prc" : "racers.prc"),
      output: dir.at(folder, `${at}.slow`),
    }));
    const told: ConversionResult[] = [];
    await convertAll(jobs, { plugin: [plugin] }, (one) => told.push(one), {
      threads: 2,
      entry,
    });
    assert.deepEqual(told.map(({ job }) => job), [...jobs.keys()]);
    assert.deepEqual(told.filter(({ error }) => error).map(({ job }) => job), [
      6,
    ]);
    assert.equal(told.some(({ warnings }) => warnings.length > 0), works);
    assert.deepEqual(
      dir.list(folder).map((name) => dir.read(`${folder}/${name}`)),
      Array(jobs.length - 1).fill("78"),
    );
  }
});
