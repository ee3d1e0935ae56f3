import assert from "node:assert/strict";
import { CLI, execute, tempDir } from "../support/mod.ts";
import { HERON, jumps, LABELS, mod, weight } from "../support/racers.ts";

Deno.test("git diffs and merges prc files through paramkit", async () => {
  using dir = tempDir();
  const env = {
    PARAMKIT_LABELS: LABELS,
    GIT_CONFIG_NOSYSTEM: "1",
    GIT_CONFIG_GLOBAL: dir.at("no config"),
  };
  const git = (...args: string[]) =>
    execute("git", args, { cwd: dir.path, env });
  const must = async (...args: string[]) => {
    const result = await git(...args);
    assert.equal(result.code, 0, result.stderr);
    return result.stdout;
  };
  const command = [Deno.execPath(), ...CLI].map((word) =>
    `"${word.replaceAll("\\", "/")}"`
  ).join(" ");
  const FILE = "my mod/racers.prc";
  await must("init", "-b", "main");
  await must("config", "user.name", "test");
  await must("config", "user.email", "test@example.invalid");
  await must("config", "diff.paramkit.command", `${command} diff --git --`);
  await must(
    "config",
    "merge.paramkit.driver",
    `${command} merge --git %P %O %A %B -o %A`,
  );
  await must("config", "merge.paramkit.recursive", "binary");
  dir.write(".gitattributes", "*.prc diff=paramkit merge=paramkit -text\n");
  await must("add", ".");
  await must("commit", "-m", "Start");
  const branches = {
    base: [],
    heavy: [weight(90)],
    light: [weight(60)],
    jumpy: [jumps],
  };
  for (const [name, edits] of Object.entries(branches)) {
    await must("switch", "-c", name, name === "base" ? "main" : "base");
    dir.write(FILE, await mod(...edits));
    await must("add", ".");
    await must("commit", "-m", name);
  }
  assert.equal(
    await must("diff", "base", "heavy"),
    `diff --paramkit a/${FILE} b/${FILE}\nchanged  ${HERON}.weight  78.0 -> 90.0\n`,
  );
  assert.match(await must("diff", "main", "base"), /\nadded +racer_table /);
  assert.match(await must("diff", "base", "main"), /\nremoved +racer_table /);

  await must("merge", "heavy", "-m", "Merge");
  const merged = await mod(weight(90), jumps);
  assert.deepEqual(dir.bytes(FILE), merged);
  const clash = await git("merge", "light");
  assert.equal(clash.code, 1);
  assert.match(
    clash.stdout,
    /weight\n {2}base +78\.0\n {2}ours +90\.0\n {2}theirs +60\.0\n/,
  );
  assert.match(clash.stderr, /Cannot merge my mod\/racers\.prc: 1 conflict/);
  assert.match(await must("status", "--porcelain"), /^UU /);
  assert.deepEqual(dir.bytes(FILE), merged);
  assert.match(await must("diff", "--cached"), /Unmerged path/);

  await must("merge", "--abort");
  await must("mv", FILE, "moved.prc");
  assert.equal(
    await must("diff", "--cached"),
    `diff --paramkit a/${FILE} b/moved.prc\n`,
  );
});
