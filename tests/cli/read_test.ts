import assert from "node:assert/strict";
import { CLI, paramkit, PROJECT, tempDir, textOf } from "../support/mod.ts";

const RACERS = `${PROJECT}/scripts/data/racers.prc`;
const LABELS = `${PROJECT}/scripts/data/labels.csv`;

Deno.test("get prints one value a line, or a JSON array", async () => {
  assert.equal(
    (await paramkit(["get", RACERS, "racer_table[*].run_speed"])).stdout,
    "1.9\n1.35\n2.25\n",
  );
  const { stdout } = await paramkit([
    "get",
    RACERS,
    "racer_table[weight=64]",
    "--json",
    "--labels",
    LABELS,
  ]);
  assert.deepEqual(JSON.parse(stdout).map((row) => row.racer_kind), [
    "racer_kind_newt",
  ]);
});

Deno.test("labels come from the flag, the variable or the working folder, else hex", async () => {
  using dir = tempDir();
  const kind = async (flags, env) =>
    (await paramkit(["get", RACERS, "racer_table[0].racer_kind", ...flags], {
      cwd: dir.path,
      env,
    })).stdout;
  assert.equal(await kind([]), "0x10abc8a283\n");
  dir.write("ParamLabels.csv", "0x10abc8a283,folder\n");
  const env = {
    PARAMKIT_LABELS: dir.write("env.csv", "0x10abc8a283,variable\n"),
  };
  assert.equal(await kind([]), "folder\n");
  assert.equal(await kind([], env), "variable\n");
  assert.equal(await kind(["--labels", LABELS], env), "racer_kind_heron\n");
});

Deno.test("show prints an outline, or whole paths", async () => {
  const show = async (...args) =>
    (await paramkit(["show", RACERS, "--labels", LABELS, ...args])).stdout;
  assert.equal(
    await show("--depth", "1"),
    "struct(1)\n  racer_table: list(3)\n",
  );
  assert.match(
    await show("racer_table[1]", "--flat"),
    /^racer_table\[1\]\.display_name: str "Badger"$/m,
  );
});

Deno.test("hash goes both ways", async () => {
  const { stdout } = await paramkit([
    "hash",
    "dummy",
    "0x10ABC8A283",
    "--labels",
    LABELS,
  ]);
  assert.equal(stdout, "0x054ff4f23f\nracer_kind_heron\n");
});

Deno.test("refused data exits with 1 and one line, and wrong usage with 2", async () => {
  using dir = tempDir();
  dir.write("cut.prc", Deno.readFileSync(RACERS).slice(0, 250));
  const cut = await paramkit(["show", "cut.prc"], { cwd: dir.path });
  assert.deepEqual([cut.code, cut.stdout], [1, ""]);
  assert.match(
    cut.stderr,
    /^error: cut\.prc: byte \d+: Cannot read the prc file: .*\n$/,
  );
  for (
    const args of [[], ["gte"], ["get", RACERS], [
      "show",
      RACERS,
      "--depth",
      "x",
    ], ["hash", "a", "--what"]]
  ) {
    const { code, stdout } = await paramkit(args);
    assert.deepEqual([code, stdout], [2, ""], args.join(" "));
  }
});

Deno.test("control characters from a file do not reach the terminal", async () => {
  using dir = tempDir();
  const file = dir.write(
    "x.json",
    '{"k\\u001b[2J": "v\\u001b]0;x\\u0007\\u009b\\r\\u202e"}',
  );
  for (
    const args of [["show", file], ["get", file, "*"], [
      "get",
      file,
      "",
      "--json",
    ], ["get", file, "nothing"]]
  ) {
    const { stdout, stderr } = await paramkit(args);
    assert.match(stdout + stderr, /\\u001b/);
    assert.doesNotMatch(stdout + stderr, /[^\P{Cc}\n]|\u202e/u);
  }
});

Deno.test("output into a closed pipe ends quietly", async () => {
  using dir = tempDir();
  const file = dir.write(
    "x.json",
    JSON.stringify(Array(50_000).fill("some text")),
  );
  const child = new Deno.Command(Deno.execPath(), {
    args: [...CLI, "show", file],
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  await child.stdout.cancel();
  const [stderr, { code }] = await Promise.all([
    new Response(child.stderr).bytes(),
    child.status,
  ]);
  assert.deepEqual([code, textOf(stderr)], [0, ""]);
});

Deno.test("a password in an argument is never echoed", async () => {
  const url = "postgres://me:secret@localhost/lab";
  for (const args of [[url], ["hash", `--db=${url}`], ["get", "a", "b", url]]) {
    const { stderr } = await paramkit(args);
    assert.match(stderr, /postgres:\/\/me@localhost/);
    assert.doesNotMatch(stderr, /secret/);
  }
});

Deno.test("typed names print in text, and --json has hex all the same", async () => {
  const row = "racer_table[racer_kind=racer_kind_heron]";
  const text = await paramkit(["get", RACERS, row]);
  assert.match(text.stdout, /"racer_kind": "racer_kind_heron"/);
  for (const command of ["get", "show"]) {
    const { stdout } = await paramkit([command, RACERS, row, "--json"]);
    assert.match(stdout, /"0x10abc8a283"/);
    assert.doesNotMatch(stdout, /racer_kind/);
  }
});

Deno.test("get goes by the content when a common file extension misleads", async () => {
  using dir = tempDir();
  const xml = '<struct><int hash="laps">3</int></struct>';
  for (
    const file of [
      dir.write("a.prc", xml),
      dir.write("b.json", xml),
      dir.write("c.json", '{"laps": 3}'),
    ]
  ) {
    const { stdout, stderr } = await paramkit(["get", file, "laps"]);
    assert.equal(stdout, "3\n", stderr);
  }
});
