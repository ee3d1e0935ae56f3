import assert from "node:assert/strict";
import { globSync } from "node:fs";
import { posix } from "node:path";
import { pathToFileURL } from "node:url";
import { execute, PROJECT } from "./support/mod.ts";

const sources = globSync(["*.ts", "lib/**/*.ts", "plugins/**/*.ts"], {
  cwd: PROJECT,
}).map((name) => {
  const file = name.replaceAll("\\", "/");
  const code = Deno.readTextFileSync(`${PROJECT}/${file}`).replace(
    // Doc comments and the templates of `init` hold imports that are not the file's.
    /^\s*\/\*\*[^]*?\*\/|`import [^]*?^`;/gm,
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
    // An address with a placeholder is in the text of a page, for a browser.
    imports: all.map((m) => resolve(m[1] ?? m[2])).filter((to) =>
      !to.includes("${")
    ),
  };
});

function offences(folder, isAllowed) {
  const files = sources.filter(({ file }) => file.startsWith(folder));
  assert.ok(files.some(({ imports }) => imports.length > 0));
  return files.flatMap(({ file, imports }) =>
    imports.filter((to) => !isAllowed(to, file)).map((to) => `${file} -> ${to}`)
  );
}

/** The other folders of lib/ that each may import, even for a type. */
const MAY_IMPORT = {
  tree: "",
  text: "tree",
  plugin: "tree text",
  fill: "tree",
  io: "tree text plugin",
  validate: "tree plugin diff",
  model: "tree plugin fill io validate",
  diff: "tree plugin fill",
  mods: "tree plugin io diff",
  pages: "tree diff",
  typegen: "tree model",
  history: "tree text plugin fill io diff",
  editor:
    "tree text plugin fill io validate model diff pages history startup sandbox",
  // The head start launches a guest, and the sandbox loads its parts late.
  startup: "plugin io sandbox",
  sandbox: "tree text plugin io validate history startup",
  run: "tree plugin io validate diff history startup sandbox",
  cli:
    "tree text plugin fill io validate model diff mods pages typegen history startup sandbox run editor",
};

Deno.test("each folder of lib/ imports only the folders that it may", () => {
  const folders = [...Deno.readDirSync(`${PROJECT}/lib`)].map((f) => f.name);
  assert.deepEqual(folders.sort(), Object.keys(MAY_IMPORT).sort());
  const isAllowed = (to, file) => {
    const [top, folder] = to.split("/");
    const own = file.split("/")[1];
    return top !== "lib" ||
      [own, ...MAY_IMPORT[own].split(" ")].includes(folder);
  };
  assert.deepEqual(offences("lib/", isAllowed), []);
});

/** The files that importing some files runs. */
function loadedBy(files) {
  const loaded = new Set(files);
  for (const file of loaded) {
    sources.find((s) => s.file === file)?.eager.forEach((to) => loaded.add(to));
  }
  return loaded;
}

const inCircles = sources.filter(({ file, eager }) => loadedBy(eager).has(file))
  .map(({ file }) => file);

Deno.test("no files import one another in a circle at run time", () => {
  // The one exception: `Param` makes its own subclasses. See lib/tree/param.ts.
  const known =
    /^lib\/tree\/(param|nodes\/(from_plain|list|scalar|struct))\.ts$/;
  assert.deepEqual(inCircles.filter((file) => !known.test(file)), []);
});

// Order matters only in a circle, so each file in one gets a process to itself.
// The rest share one, in which no plugin is registered.
Deno.test("every module loads on its own", async () => {
  const all = sources.map(({ file }) => file).filter((f) => f.includes("/"));
  for (const files of [all, ...inCircles.map((file) => [file])]) {
    const imports = files.map((file) =>
      `await import("${pathToFileURL(`${PROJECT}/${file}`)}");`
    );
    const { code, stderr } = await execute(Deno.execPath(), [
      "eval",
      imports.join(""),
    ], { cwd: PROJECT });
    assert.equal(code, 0, stderr);
  }
});

Deno.test("only the tree uses the _ members of nodes", () => {
  const isTree = ({ file }) => file.startsWith("lib/tree/");
  const used = ({ code }) => code.match(/(?<=\.)_[a-z]\w*/g) ?? [];
  const members = new Set(sources.filter(isTree).flatMap(used));
  assert.ok(members.has("_parent"));
  const prying = sources.filter((source) => !isTree(source)).flatMap((source) =>
    used(source).filter((name) => members.has(name)).map((name) =>
      `${source.file}: ${name}`
    )
  );
  assert.deepEqual(prying, []);
});

Deno.test("each later() names the module of its type argument", () => {
  const calls = sources.filter(({ code }) =>
    /import .*\blater\b.*later\.ts"/.test(code)
  )
    .flatMap(({ file, code }) =>
      [...code.matchAll(/\blater([<(][^;]*?\)(?=[;,]))/g)].map((
        m,
      ) => [file, m[1]])
    );
  assert.ok(calls.length > 20);
  for (const [file, call] of calls) {
    const [, type, name] =
      /^<typeofimport\("(.+)"\)>\("(.+)",?\)$/.exec(call.replace(/\s/g, "")) ??
        assert.fail(
          `${file}: expected later<typeof import("…")>("…") in ${call}`,
        );
    const module = posix.join("lib", `${name}.ts`);
    assert.equal(module, posix.join(posix.dirname(file), type), file);
    assert.ok(sources.some(({ file }) => file === module), `${file}: ${name}`);
  }
});

Deno.test("lib/ never imports a plugin, nor mod.ts", () => {
  assert.deepEqual(
    offences("lib/", (to) => /^(lib\/|node:|npm:)/.test(to)),
    [],
  );
});

Deno.test("a built-in plugin uses only what a third party can", () => {
  const kit = sources.find(({ file }) => file === "lib/plugin/mod.ts");
  assert.match(kit.code, /^export \* from "\.\/basics\.ts";$/m);
  const isPublic = (to, file) =>
    to.startsWith(file.split("/", 2).join("/") + "/") ||
    /^(lib\/plugin\/(mod|basics)\.ts$|plugins\/\w+\/mod\.ts$|node:|npm:)/.test(
      to,
    );
  assert.deepEqual(offences("plugins/", isPublic), []);
});

Deno.test("importing paramkit loads no npm package or Node module", () => {
  const loaded = loadedBy([
    "mod.ts",
    "cli.ts",
    "built_ins.ts",
    "lib/cli/main.ts",
  ]);
  assert.ok(loaded.has("lib/tree/param.ts"));
  assert.deepEqual([...loaded].filter((to) => /^(npm|node):/.test(to)), []);
});

Deno.test("lib/ names no game's file extension, but in the examples of --help", () => {
  const naming = sources.filter(({ file, code }) =>
    file.startsWith("lib/") &&
    /\b(prc|stprm|stdat)(x|xml)?\b|ARCropolis|motion_(list|patch)|motdiff|msbt/
      .test(
        code.replace(/^ {2}examples: \[[^]*?\],$/m, ""),
      )
  );
  assert.deepEqual(naming.map(({ file }) => file), []);
});
