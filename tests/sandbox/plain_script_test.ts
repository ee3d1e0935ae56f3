import assert from "node:assert/strict";
import * as plain from "../../lib/startup/plain_script.ts";
import * as core from "../../mod.ts";
import { workshop } from "./support.ts";

const { standsAlone } = plain;
const standInsFor = (source: string) =>
  plain.standInsFor(
    source,
    (module) => import.meta.resolve(`../../${module}.ts`),
  );

Deno.test("a script with a view and imported types is plain and light", () => {
  const source = `import { load, nodeOf, view } from "@paramkit/core";
import type { Racers } from "./racers.ts";`;
  assert.ok(standsAlone("a.ts", source));
  assert.ok(Object.keys(standInsFor(source)).length > 0);
});

Deno.test("only a script that imports just paramkit skips the module hooks", () => {
  const head = `import {\n  load,\n  type Param,\n} from "@paramkit/core";\n`;
  assert.ok(standsAlone("/a.ts", head + "Param.from(import.meta.url);"));
  for (
    const rest of [
      `import "./b.ts"`,
      `await import(name)`,
      `export * from './b.ts'`,
      `if (import.meta.main) {}`,
    ]
  ) assert.ok(!standsAlone("/a.ts", head + rest), rest);
  assert.ok(!standsAlone("/a,b.ts", head));
});

Deno.test("a script gets every export that it imports, whatever is left out", async () => {
  using dir = workshop();
  const importing = (names: string) => `import ${names} from "@paramkit/core";`;
  const isLight = (names: string) =>
    Object.keys(standInsFor(importing(names))).length > 0;
  const all = Object.keys(core);
  const light = all.filter((name) => isLight(`{ ${name} }`));
  assert.ok(isLight("{\n  load as open,\n  type Change,\n}"));
  assert.ok(!isLight("* as all") && !isLight("{ load, diff as save }"));
  assert.ok(light.includes("save") && light.length < all.length);
  const onDemand = light.filter((name) => !/code$|^writeFile$/.test(name));
  for (const names of [onDemand, light, all]) {
    dir.write(
      "mod.ts",
      importing(`{ ${names} }`) + `console.log([${names}].length);`,
    );
    const { stdout, stderr } = await dir.cli(["run", "mod.ts"]);
    assert.equal(stdout, `${names.length}\n`, stderr);
  }
});

Deno.test("each stand-in replaces a module, and hides no format", async () => {
  const { mod: _, ...others } = standInsFor("");
  const standIns = Object.entries(others);
  assert.ok(standIns.length > 0);
  for (const [module, code] of standIns) {
    const real = await import(`../../${module}.ts`);
    const fake = await import(
      `data:text/javascript,${encodeURIComponent(code)}`
    );
    assert.equal(typeof fake.default, typeof real.default, module);
    if (!module.startsWith("plugins/")) continue;
    assert.equal(fake.default.name, real.default.name);
    assert.equal(real.default.codecs, undefined, module);
  }
});
