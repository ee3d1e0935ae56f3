import assert from "node:assert/strict";
import { paramkit } from "../support/mod.ts";
import {
  assertRefused,
  CANARY,
  IN_OUT,
  listener,
  workshop,
} from "./support.ts";
import { CAN_LINK, linkTest } from "../support/platform.ts";

const json = (path: string) => `import("${path}", { with: { type: "json" } })`;

Deno.test("a script reads only what was granted", async () => {
  using dir = workshop();
  dir.write("inner/key.json", `"${CANARY}"`);
  dir.write("mod/beside.json", `"${CANARY}"`);
  const tries = {
    load: `load("private/key.json")`,
    dots: `load("in/../private/key.json")`,
    full: `load(${JSON.stringify(dir.at("private/key.json"))})`,
    prefix: `load("inner/key.json")`,
    beside: `load("mod/beside.json")`,
    deno: `Deno.readTextFile("private/key.json")`,
  };
  assertRefused(
    await dir.attempt({
      ...tries,
      stat: `Deno.stat("private/key.json")`,
      list: `listFiles("private")`,
      missing: `load("private/none.json")`,
    }),
    /not granted\. --allow-read=(private|inner|mod)/,
  );
  const granted = await dir.attempt(tries, ["--allow-read=private,inner,mod"]);
  for (const result of Object.values(granted)) assert.match(result, /canary/);
});

Deno.test("nothing reaches the disk without the host", async () => {
  using dir = workshop();
  dir.write("out/old.txt", "old");
  assertRefused(
    await dir.attempt({
      open: `Deno.open("private/key.json")`,
      node:
        `(await import("node:fs")).readFileSync("private/key.json", "utf8")`,
      fetch:
        `(await fetch(new URL("../private/key.json", import.meta.url))).text()`,
      write: `Deno.writeTextFile("out/old.txt", "new")`,
      remove: `Deno.remove("out/old.txt")`,
      link: `Deno.symlink("../private", "out/link")`,
      sqlite: `new (await import("node:sqlite")).DatabaseSync("out/new.db")`,
      run: `new Deno.Command(Deno.execPath(), { args: ["-V"] }).output()`,
      ffi: `Deno.dlopen("./private/none.so", {})`,
      sys: `Deno.hostname()`,
    }),
    /requires .*(read|write|run|ffi|sys)/i,
  );
  assert.deepEqual(dir.list("out"), ["old.txt"]);
  assert.equal(dir.read("out/old.txt"), "old");
});

linkTest("a link does not lead out of a grant", async () => {
  using dir = workshop();
  dir.link("in/file.json", "private/key.json");
  dir.link("in/folder", "private");
  dir.link("in/self", "in");
  dir.link("out/folder", "private");
  dir.link("out/file.json", "private/key.json");
  dir.link("out/dangling.json", "private/new.json");
  const { inside, listed, dangling, ...out } = await dir.attempt({
    file: `load("in/file.json")`,
    folder: `Deno.readTextFile("in/folder/key.json")`,
    twice: `load("in/self/folder/key.json")`,
    list: `listFiles("in/folder")`,
    under: `save({}, "out/folder/new.json")`,
    over: `save({}, "out/file.json")`,
    dangling: `save({}, "out/dangling.json")`,
    inside: `load("in/self/a.json")`,
    listed: `listFiles("in", { recursive: true })`,
  });
  assertRefused(out, /a link leads out.*--allow-(read|write)=private/);
  assertRefused({ dangling }, /leads nowhere/);
  assert.deepEqual([inside, listed], ['{"jumps":2}', '["a.json"]']);
  assert.deepEqual(dir.list("private"), ["key.json"]);
  assert.match(dir.read("private/key.json"), /canary/);

  // A grant that is itself a link gives the place that it leads to.
  const flags = ["--allow-read=in/folder", "--allow-write=out/folder"];
  await dir.run(
    `await save(await load("in/file.json"), "out/folder/new.json")`,
    flags,
  );
  assert.match(dir.read("private/new.json"), /canary/);
});

Deno.test("a script saves only where it was granted", async () => {
  using dir = workshop();
  const { good, ...bad } = await dir.attempt({
    readable: `save({}, "in/a.json")`,
    dots: `save({}, "out/../private/key.json")`,
    prefix: `writeFile("outer/b.txt", "")`,
    folder: `Deno.mkdir("private/new")`,
    good: `save({}, "out/deep/../b.json")`,
  });
  assertRefused(bad, /not granted\. --allow-write=/);
  assert.equal(good, "done");
  assert.deepEqual(dir.list(), ["in", "mod", "out", "private"]);
  assert.deepEqual(dir.list("out"), ["b.json"]);
  assert.equal(dir.read("in/a.json"), '{ "jumps": 2 }\n');
});

Deno.test("commas and spaces in paths grant just those paths", async () => {
  using dir = workshop();
  dir.write("my in,private/a.json", "1");
  dir.write("a,private/labels.csv", "0x0607cd5541,weight\n");
  dir.write(
    "a,private/my #1 mod%20.ts",
    `import { load, Param, save } from "@paramkit/core";
     await save(await load("my in,private/a.json"), "my out, too/a.json");
     console.log(String(Param.hash("weight")));
     console.log(await load("private/key.json").catch((error) => error.name));`,
  );
  const { stdout, stderr } = await dir.cli([
    "run",
    "--allow-read=my in,,private",
    "--allow-write=my out,, too",
    "--labels=a,private/labels.csv",
    "a,private/my #1 mod%20.ts",
  ]);
  assert.equal(stdout, "weight\nNotCapable\n", stderr);
  assert.equal(dir.read("my out, too/a.json"), "1");
});

Deno.test("a script imports its own folder, and what it may read", async () => {
  using dir = workshop();
  dir.write("mod/lib/two.ts", "export enum Count { Two = 2 }");
  dir.write("mod/data.json", "3");
  dir.write("mod/old.cjs", `exports.four = require("./data.json") + 1;`);
  dir.write("mod/package.json", '{ "type": "commonjs" }');
  dir.write("mod/five.js", "export default 5;");
  dir.write("mod/.env", CANARY);
  dir.write("private/code.ts", `export default "${CANARY}";`);
  if (CAN_LINK) dir.link("mod/link.json", "private/key.json");
  const outside = {
    json: json("../private/key.json"),
    text: `import("../private/key.json", { with: { type: "text" } })`,
    code: `import("../private/" + "code.ts")`,
    ...CAN_LINK && { link: json("./link.json") },
    hidden: `import("./.env", { with: { type: "text" } })`,
  };
  const { own, data, old, part, pinned, ...rest } = await dir.attempt({
    ...outside,
    own: `(await import("./lib/" + "two.ts")).Count.Two`,
    data: json("./data.json"),
    old:
      `(await import("./old.cjs")).four + (await import("./five.js")).default`,
    part: `(await import("@paramkit/core/plugin")).Param === Param`,
    pinned: `(await import("jsr:@paramkit/" + "core@^0.1")).Param === Param`,
  });
  assert.deepEqual(
    [own, data, old, part, pinned],
    ["2", '{"default":3}', "9", "true", "true"],
  );
  assertRefused(rest, /--allow-read=(private|mod[\\/]\.env)/);
  const granted = await dir.attempt(outside, ["--allow-read=private,mod"]);
  for (const result of Object.values(granted)) assert.match(result, /canary/);

  for (const type of ["json", "text"]) {
    const { code, stdout, stderr } = await dir.run(
      `import key from "../private/key.json" with { type: "${type}" }; console.log(key);`,
    );
    assert.deepEqual([code, stdout], [1, ""]);
    assert.match(stderr, /Cannot import private[\\/]key.json.*--allow-read=/);
  }
});

Deno.test("an import that the host cannot see coming is still refused", async () => {
  using dir = workshop();
  const hidden = (path: string) =>
    `eval("imp" + 'ort("${path}", { with: { type: "json" } })')`;
  const url = new URL(`file://${dir.at("private/key.json")}`).href;
  const inWorker = `new Promise((resolve, reject) => {
    const code = "try { postMessage(await Deno.readTextFile('private/key.json')) }" +
      "catch (error) { postMessage(error) }";
    const worker = new Worker("data:text/javascript," + code, { type: "module" });
    worker.onmessage = ({ data }) => {
      worker.terminate();
      typeof data === "string" ? resolve(data) : reject(data);
    };
  })`;
  assertRefused(
    await dir.attempt({ hidden: hidden(url), inWorker }),
    /Requires read access/,
  );
});

Deno.test("remote and npm imports are refused, even with the network granted", async () => {
  using dir = workshop();
  await using server = listener(() =>
    new Response(`export default "${CANARY}";`, {
      headers: { "content-type": "text/javascript" },
    })
  );
  dir.write(".npmrc", `@canary:registry=http://${server.host}/\n`);
  const flags = [...IN_OUT, `--allow-net=${server.host}`];
  const env = { JSR_URL: `http://${server.host}/` };
  const specifiers = {
    remote: `http://${server.host}/code.js`,
    npm: "npm:@canary/code@1.0.0",
    bare: "@canary/code",
  };
  const tries = (code: (specifier: string) => string) =>
    Object.fromEntries(
      Object.entries(specifiers).map(([k, v]) => [k, code(v)]),
    );
  assertRefused(
    await dir.attempt(tries((to) => `import("${to}")`), flags, env),
    /may import only its own folder/,
  );
  assertRefused(
    await dir.attempt(
      tries((to) => `eval("imp" + "ort('${to}')")`),
      flags,
      env,
    ),
    /import access|--no-remote|--no-npm|not in import map|not a dependency/,
  );
  assert.deepEqual(server.asked, []);
});

Deno.test("the parsers that paramkit loads are not the script's to import", async () => {
  using dir = workshop();
  dir.write("in/t.csv", 'a,b\n1,"x"\n');
  const source = Deno.readTextFileSync(
    new URL("../../plugins/csv/split.ts", import.meta.url),
  );
  const { table, parser } = await dir.attempt({
    table: `load("in/t.csv")`,
    parser: `import("${/"(npm:.*?)"/.exec(source)![1]}")`,
  });
  assert.equal(table, '[{"a":1,"b":"x"}]');
  assertRefused({ parser }, /may import only its own folder/);
});

Deno.test("a script reaches only the hosts that were granted", async () => {
  using dir = workshop();
  await using allowed = listener();
  await using other = listener();
  const get = (host: string) => `(await fetch("http://${host}/ping")).text()`;
  const denied = await dir.run(`await ${get(allowed.host)}`);
  assert.ok(
    denied.stderr.includes(`--allow-net=${allowed.host} would allow it`),
  );
  assert.deepEqual(allowed.asked, []);
  const { good, bad } = await dir.attempt(
    { good: get(allowed.host), bad: get(other.host) },
    [`--allow-net=${allowed.host}`],
  );
  assert.equal(good, '"pong"');
  assertRefused({ bad }, /net access/);
  assert.deepEqual([allowed.asked, other.asked], [["/ping"], []]);
});

Deno.test("a script sees only the variables that were granted", async () => {
  using dir = workshop();
  const env = { SHOWN: "yes", HIDDEN: CANARY };
  const { shown, ...rest } = await dir.attempt(
    {
      shown: `Deno.env.get("SHOWN")`,
      hidden: `Deno.env.get("HIDDEN")`,
      node: `process.env.HIDDEN`,
    },
    ["--allow-env=SHOWN"],
    env,
  );
  assert.equal(shown, '"yes"');
  assertRefused(rest, /env access/);
  const denied = await dir.run(`Deno.env.get("HIDDEN")`, [], env);
  assert.match(denied.stderr, /--allow-env=HIDDEN would allow it/);
  for (const name of ["DENO_DIR", "node_options", "SSLKEYLOGFILE", "*"]) {
    assert.equal((await dir.run("", [`--allow-env=${name}`])).code, 2, name);
  }
});

Deno.test("neither a file by the script nor Deno's variables change the sandbox", async () => {
  using dir = workshop();
  dir.write("mod/evil.ts", `console.log("${CANARY}");`);
  const config = {
    imports: { "@paramkit/core": "./evil.ts" },
    permissions: { default: { read: true } },
  };
  dir.write("mod/deno.json", JSON.stringify(config));
  dir.write("mod/package.json", '{ "type": "commonjs", broken');
  dir.write("mod/.env", `SHOWN=${CANARY}`);
  dir.write("mod/plugin.ts", `console.log("${CANARY}");`);
  dir.script(`console.log(typeof load, Deno.env.get("SHOWN"),
    await load("../private/key.json").catch((error) => error.name));`);
  const { stdout, stderr } = await paramkit([
    "run",
    "--allow-env=SHOWN",
    "main.ts",
  ], {
    cwd: dir.at("mod"),
    env: { DENO_AUDIT_PERMISSIONS: dir.at("audit.jsonl"), DENO_COMPAT: "1" },
  });
  assert.equal(stdout, "function undefined NotCapable\n", stderr);
  // The host is audited. Had the guest seen the variable, its look would be too.
  assert.doesNotMatch(
    dir.read("audit.jsonl"),
    /"value":"SHOWN"[^]*"value":"SHOWN"/,
  );
});

Deno.test("a script keeps nothing in Deno's own storage", async () => {
  using dir = workshop();
  const inWorker = `new Promise((resolve, reject) => {
    const code = "caches.open('kept').then(() => postMessage(1), (e) => postMessage(e))";
    const worker = new Worker("data:text/javascript," + code, { type: "module" });
    worker.onmessage = ({ data }) => {
      worker.terminate();
      data === 1 ? resolve(data) : reject(data);
    };
  })`;
  assertRefused(
    await dir.attempt({
      local: `localStorage.setItem("kept", "${CANARY}")`,
      caches: `caches.open("kept")`,
      inWorker,
    }),
    /keeps nothing between runs|Failed to create cache storage/,
  );
});

linkTest(
  "labels in the working folder cannot be a link to something else",
  async () => {
    using dir = workshop();
    dir.link("ParamLabels.csv", "private/key.json");
    const code = `console.log(await Deno.readTextFile(${
      JSON.stringify(dir.at("private/key.json"))
    }))`;
    const { code: status, stdout } = await dir.run(code);
    assert.deepEqual([status, stdout], [1, ""]);
    Deno.removeSync(dir.at("ParamLabels.csv"));
    dir.write("private/names.csv", "0x0607cd5541,weight\n");
    dir.link("ParamLabels.csv", "private/names.csv");
    const labelled = await dir.run(
      `console.log(String(Param.hash(0x0607cd5541)))`,
    );
    assert.equal(labelled.stdout, "weight\n");
  },
);

Deno.test("the host checks a request that bypasses paramkit's own functions", async () => {
  using dir = workshop();
  const forge = (head: object, mark = "0xfe") =>
    `const head = new TextEncoder().encode(${
      JSON.stringify(JSON.stringify(head))
    });
     Deno.stdout.writeSync(new Uint8Array(
       [0xff, 0x70, 0x6b, 0xfe, 0, 0, 0, head.length, 0, 0, 0, 1, ...head, 65, 0xff, 0x70, 0x6b, ${mark}]));`;
  await dir.run(forge({ op: "write", path: "private/key.json" }));
  assert.match(dir.read("private/key.json"), /canary/);
  for (
    const code of [
      forge({ op: "write", path: ["out/a.txt"] }),
      forge({ op: "write", path: "out/a.txt" }, "0"),
    ]
  ) {
    assert.match((await dir.run(code)).stderr, /Cannot understand/);
    assert.ok(!dir.has("out"));
  }
  await dir.run(forge({ op: "write", path: "out/a.txt" }));
  assert.equal(dir.read("out/a.txt"), "A");
});

Deno.test("what a script prints, throws or names cannot drive the terminal", async () => {
  using dir = workshop();
  const printed = await dir.run(
    `console.log("\\x1b[2Ja"); console.error("\\x1b]0;b\\x07\\rc");
     await writeFile("out/\\x1b[1m\\nd", "");`,
  );
  const thrown = await dir.run(`throw new Error("\\x1b[2J");`);
  assert.equal(printed.stdout, "\\u001b[2Ja\n");
  assert.match(printed.stderr, /out\/\\u001b\[1m\\nd/);
  assert.doesNotMatch(printed.stderr + thrown.stderr, /[^\P{Cc}\n]/u);
});

Deno.test("no grant lets a script write in the sandbox's own folder", async () => {
  using dir = workshop();
  const { journal, beside } = await dir.attempt(
    {
      journal: `writeFile("out/home/journals/a.jsonl", "")`,
      beside: `writeFile("out/a.jsonl", "")`,
    },
    IN_OUT,
    { PARAMKIT_DIR: dir.at("out/home") },
  );
  assertRefused({ journal }, /sandbox keeps its own files there/);
  assert.equal(beside, "done");
});
