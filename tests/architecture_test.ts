import assert from "node:assert/strict";
import { globSync } from "node:fs";
import { posix } from "node:path";
import { PROJECT } from "./support/mod.ts";

const sources = globSync(["*.ts", "lib/**/*.ts", "plugins/**/*.ts"], {
  cwd: PROJECT,
}).map((name) => {
  const file = name.replaceAll("\\", "/");
  const code = Deno.readTextFileSync(`${PROJECT}/${file}`).replace(
    /^\s*\/\*\*[^]*?\*\//gm,
    "",
  );
  const resolve = (to) =>
    to.startsWith(".") ? posix.join(posix.dirname(file), to) : to;
  const eager = [
    ...code.matchAll(
      /^(?:import|export)(?! type\b)(?:[^;"`]*?\sfrom)? "([^"]+)"/gm,
    ),
  ];
  const all = [
    ...code.matchAll(
      /^(?:import|export)(?:[^;"`]*?\sfrom)? "([^"]+)"|\bimport\(\s*"([^"]+)"/gm,
    ),
  ];
  return {
    file,
    code,
    eager: eager.map((m) => resolve(m[1])),
    imports: all.map((m) => resolve(m[1] ?? m[2])),
  };
});

function offences(folder, isAllowed) {
  const files = sources.filter(({ file }) => file.startsWith(folder));
  assert.ok(files.some(({ imports }) => imports.length > 0));
  return files.flatMap(({ file, imports }) =>
    imports.filter((to) => !isAllowed(to, file)).map((to) => `${file} -> ${to}`)
  );
}

Deno.test("the tree imports nothing else", () => {
  assert.deepEqual(
    offences("lib/tree/", (to) => to.startsWith("lib/tree/")),
    [],
  );
});

Deno.test("lib/ never imports a plugin, nor mod.ts", () => {
  assert.deepEqual(
    offences("lib/", (to) => /^(lib\/|node:|npm:)/.test(to)),
    [],
  );
});

Deno.test("a built-in plugin uses only what a third party can", () => {
  const isPublic = (to, file) =>
    to.startsWith(file.split("/", 2).join("/") + "/") ||
    /^(lib\/plugin\/mod\.ts$|plugins\/\w+\/mod\.ts$|node:|npm:)/.test(to);
  assert.deepEqual(offences("plugins/", isPublic), []);
  const prying = sources.filter(({ file, code }) =>
    file.startsWith("plugins/") &&
    /\._(type|parent|stamp|origin|at|state|memo|source|value|nodes|table|children|keys|className|splice|fill)\b/
      .test(code)
  );
  assert.deepEqual(prying.map(({ file }) => file), []);
});

Deno.test("importing paramkit loads no npm package or Node module", () => {
  const loaded = new Set([
    "mod.ts",
    "cli.ts",
    "built_ins.ts",
    "lib/cli/main.ts",
  ]);
  for (const file of loaded) {
    sources.find((s) => s.file === file)?.eager.forEach((to) => loaded.add(to));
  }
  assert.ok(loaded.has("lib/tree/param.ts"));
  assert.deepEqual([...loaded].filter((to) => /^(npm|node):/.test(to)), []);
});
