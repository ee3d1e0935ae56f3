import assert from "node:assert/strict";
import { CLI, execute, paramkit, tempDir, textOf } from "../support/mod.ts";

/** A repository with the drivers, and a first commit of some files. */
async function repository(first: Record<string, string>, flags = "") {
  const dir = tempDir();
  const env = { GIT_CONFIG_NOSYSTEM: "1", GIT_CONFIG_GLOBAL: dir.at("none") };
  const git = (line: string) =>
    execute("git", line.split(" "), { cwd: dir.path, env });
  const must = async (...lines: string[]) => {
    for (const line of lines) {
      const { code, stderr } = await git(line);
      assert.equal(code, 0, stderr);
    }
  };
  const commit = async (files: Record<string, string>) => {
    for (const [name, text] of Object.entries(files)) dir.write(name, text);
    await must("add -A", "commit -m Edit");
  };
  await must(
    "init -b main",
    "config user.name t",
    "config user.email t@example.invalid",
  );
  const command = [Deno.execPath(), ...CLI].map((word) =>
    `"${word.replaceAll("\\", "/")}"`
  ).join(" ");
  for (
    const setting of [
      ["diff.paramkit.command", `${command} diff ${flags} --git --`],
      [
        "merge.paramkit.driver",
        `${command} merge ${flags} --git %P %O %A %B -o %A`,
      ],
    ]
  ) await execute("git", ["config", ...setting], { cwd: dir.path, env });
  dir.write(".git/info/attributes", "* diff=paramkit merge=paramkit -text\n");
  await commit(first);
  await must("branch side");
  const text = (name: string) => textOf(dir.bytes(name));
  return { ...dir, git, must, commit, text };
}

Deno.test("a criss-cross merge conflicts, with git's setting or without", async () => {
  using repo = await repository({ "a.json": '{"n": 1}' });
  await repo.commit({ "a.json": '{"n": 2}' });
  await repo.must("tag two", "switch side");
  await repo.commit({ "a.json": '{"n": 3}' });
  await repo.must(
    "tag three",
    "merge -s ours two -m M",
    "switch main",
    "merge -s ours three -m M",
  );
  const unset = await repo.git("merge side -m M");
  assert.equal(unset.code, 1);
  assert.match(unset.stderr, /git config merge.paramkit.recursive binary/);
  assert.equal(repo.text("a.json"), '{"n": 2}');
  await repo.must("merge --abort", "config merge.paramkit.recursive binary");
  const set = await repo.git("merge side -m M");
  assert.equal(set.code, 1);
  assert.match(set.stdout, /base +1\n +ours +2\n +theirs +3/);
  assert.doesNotMatch(set.stderr, /warning/);
});

Deno.test("merges keep comments, and combine files that both sides add", async () => {
  const rows = (...items: string[]) =>
    `<struct><list hash="rows">${items.join("")}</list></struct>`;
  const [skip, row] = [
    "<hash40>dummy</hash40>",
    (n: number) => `<int>${n}</int>`,
  ];
  const notes = (a: string, b: string) =>
    `{\n  "a": ${a}\n  "m": 0,\n  "z": ${b}\n}\n`;
  using repo = await repository({
    "-my notes.json": notes("1,", "1"),
    "-": '{"a": 1, "b": 1}',
  }, "--key q");
  await repo.commit({
    "-my notes.json": notes("2, // ours", "1"),
    "-": '{"a": 2, /* ours */ "b": 1}',
    "new.csv": "q,t1\n0,5\n",
    "new.prcxml": rows(row(4), skip),
  });
  await repo.must("switch side");
  await repo.commit({
    "-my notes.json": notes("1,", "2 // theirs"),
    "-": '{"a": 1, "b": 2}',
    "new.csv": "q,t1\n1,6\n",
    "new.prcxml": rows(skip, row(7)),
  });
  await repo.must("rebase main");
  assert.equal(repo.text("-my notes.json"), notes("2, // ours", "2 // theirs"));
  assert.equal(repo.text("-"), '{"a": 2, /* ours */ "b": 2}');
  assert.equal(repo.text("new.csv"), "q,t1\n0,5\n1,6\n");
  assert.match(
    repo.text("new.prcxml"),
    /"rows"><int[^>]*>4<\/int><int[^>]*>7<\/int><\/list>/,
  );
});

Deno.test("git diff shows every file, whatever is wrong with one", async () => {
  using repo = await repository({
    "-": '{"n": 1}',
    "bad.json": "{}",
    "empty.json": '{"n": 1}',
    "z.json": '{"n": 1}',
  });
  repo.write("-", '{"n": 2}');
  repo.write("bad.json", '{"n":');
  repo.write("empty.json", "");
  Deno.symlinkSync("nowhere", repo.at("link.json"));
  await repo.must("add link.json");
  Deno.chmodSync(repo.at("z.json"), 0o755);
  const { code, stdout, stderr } = await repo.git("diff HEAD");
  assert.equal(code, 0, stderr);
  assert.match(stderr, /^warning: bad.json:1.*\(in the new version\)\n$/);
  assert.match(stdout, /b\/-\nchanged +n +1 -> 2\n/);
  assert.match(stdout, /b\/empty.json\nremoved +n /);
  assert.match(stdout, /b\/link.json\n.*"nowhere"/);
  assert.match(stdout, /b\/z.json\nold mode 100644\nnew mode 100755\n$/);
});

Deno.test("git's driver keeps or names the comments of lines that conflict", async () => {
  using dir = tempDir();
  const merged = async (...texts) => {
    texts.forEach((text, at) => dir.write(`v${at}`, `{\n${text}\n}\n`));
    const { stderr } = await paramkit(
      "merge --git f.json v0 v1 v2 -o v1".split(" "),
      { cwd: dir.path },
    );
    return [textOf(dir.bytes("v1")), stderr];
  };
  const [base, theirs] = ['"a": 1,\n"b": 1', '"a": 1,\n"b": 2 // theirs'];
  assert.deepEqual(await merged(base, '"a": 2,\n"b": 1', theirs), [
    '{\n"a": 2,\n"b": 2 // theirs\n}\n',
    "",
  ]);
  const [text, said] = await merged(base, '"a": 2, // ours\n"b": 1', theirs);
  assert.match(text, /"a": 2, \/\/ ours\n"b": 2/);
  assert.match(text + said, /\/\/ theirs/);
});
