import assert from "node:assert/strict";
import { defaultRegistry } from "../../lib/plugin/registry.ts";
import { encode, load } from "../../mod.ts";
import { COMMON_FORMATS } from "../../plugins/common.ts";
import { PROJECT } from "../support/mod.ts";
import { IN_OUT, workshop } from "./support.ts";

const DATA = `${PROJECT}/scripts/data`;

async function withOddFiles() {
  const dir = workshop();
  const racers = await load(`${DATA}/racers.prc`);
  dir.write("in/racers.prc", await encode(racers));
  dir.write("in/xml.prc", await encode(racers, { format: "paramxml" }));
  dir.write("in/prc.json", await encode(racers));
  dir.write("in/r.param.json", await encode(racers, { format: "param-json" }));
  dir.write("in/number.json", "12");
  dir.write("in/broken.json", "{");
  dir.write("in/a.yaml", "jumps: 3\n");
  dir.write("in/labels.csv", Deno.readFileSync(`${DATA}/labels.csv`));
  return dir;
}

Deno.test("no other built-in claims the file extension of a common format", async () => {
  for (const [extension, importPlugin] of Object.entries(COMMON_FORMATS)) {
    const overlaps = (end: string) =>
      end.endsWith(extension) || extension.endsWith(end);
    const claiming = defaultRegistry.plugins.filter((plugin) =>
      [
        ...(plugin.codecs ?? []).flatMap((codec) => codec.extensions),
        ...(plugin.unsupportedFormats ?? []).flatMap((one) => one.extensions),
        ...(plugin.patchFormats ?? []).flatMap((one) =>
          Object.keys(one.extensions)
        ),
      ].some(overlaps)
    );
    assert.deepEqual(claiming, [(await importPlugin()).default], extension);
  }
});

Deno.test("a script that loads formats as it needs them acts as one that has all", async () => {
  // Each ends in another way of needing the rest, which comes only once in a run.
  const endings = [
    `await show("in/xml.prc"); await show("in/a.yaml");`,
    `await show("in/prc.json"); await show("in/number.json");`,
    `await save(racers, "out/r.prcx"); await save(racers, "out/r.xml");`,
    `await save(json, "out/b.json", { format: "yaml" });`,
  ];
  for (const ending of endings) {
    const body = `await loadLabels("in/labels.csv");
      const show = (file) => load(file).then(
        (tree) => (console.log(JSON.stringify(tree)), tree),
        (error) => console.log(error.message),
      );
      const racers = await show("in/racers.prc");
      await save(racers, "out/r.json");
      const json = await show("in/a.json");
      await show("in/r.param.json");
      await show("in/broken.json");
      await show("in/missing.prc");
      ${ending}
      console.log(racers.at("racer_table[1].weight").path);
      for (const name of await listFiles("out")) {
        console.log(name, (await Deno.readFile("out/" + name)).toHex());
      }`;
    const [onDemand, withAll] = await Promise.all(
      ["", ", Registry"].map(async (more) => {
        using dir = await withOddFiles();
        dir.write(
          "mod.ts",
          `import { listFiles, load, loadLabels, save${more} } from "@paramkit/core";\n${body}`,
        );
        return await dir.cli(["run", "--allow-read=out", ...IN_OUT, "mod.ts"]);
      }),
    );
    assert.equal(withAll.code, 0, withAll.stderr);
    assert.match(withAll.stdout, /^racer_table\[1\]\.weight$/m);
    assert.deepEqual(onDemand, withAll, ending);
  }
});

Deno.test("get reads a file by its content, whatever its extension", async () => {
  using dir = await withOddFiles();
  const path = "racer_table[1].weight";
  const weight = Number((await load(`${DATA}/racers.prc`)).at(path));
  for (const name of ["racers.prc", "xml.prc", "prc.json", "r.param.json"]) {
    const { stdout, stderr } = await dir.cli(["get", `in/${name}`, path]);
    assert.equal(Number(stdout), weight, stderr);
  }
});
