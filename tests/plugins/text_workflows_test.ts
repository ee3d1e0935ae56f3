import assert from "node:assert/strict";
import { paramkit, tempDir } from "../support/mod.ts";

const FORMATS = {
  yaml: {
    text:
      "# Run\nat: 2020-01-01 07:00:00 +2\nfit:\n  lr: 0.5 # tuned\n  epochs: 10\n",
    added: "# Added\nlog:\n  every: 0x10 # steps\n",
  },
  toml: {
    text:
      "at = [07:00:00, 2020-01-01 07:00:00, 2020-01-01T07:00:00+02:00]\n\n[fit]\nlr = 0.5 # tuned\nepochs = 10\n",
    added: "\n# Added\n[log]\nat = 08:00:00 # local\n",
  },
};

for (const [format, { text, added }] of Object.entries(FORMATS)) {
  Deno.test(`rules, diff, merge and history work on ${format}`, async () => {
    using dir = tempDir();
    const [base, ours, theirs, out] = ["base", "ours", "theirs", "out"].map((
      name,
    ) => `${name}.${format}`);
    const run = async (status, ...args) => {
      const { code, stdout, stderr } = await paramkit(args, { cwd: dir.path });
      assert.equal(code, status, stderr);
      if (status === 0) assert.doesNotMatch(stderr, /warning/);
      return stdout + stderr;
    };
    dir.write(base, text);
    dir.write(ours, text.replace("0.5", "2.5"));
    dir.write(theirs, text.replace(" 10\n", " 20\n") + added);
    dir.write("rules.json", '{ "fit.lr": { "range": { "max": 1 } } }');
    assert.match(
      await run(1, "validate", ours, "--rules", "rules.json"),
      /ours\.\w+:4\b.*fit\.lr 2\.5 > max 1/,
    );
    assert.match(
      await run(0, "diff", base, ours),
      /^changed +fit\.lr +0\.5 -> 2\.5.*\n1 changed\n$/,
    );

    const merged = dir.read(theirs).replace("0.5", "2.5");
    await run(0, "merge", base, ours, theirs, "-o", out);
    assert.equal(dir.read(out), merged);

    await run(0, "commit", "h.db", base, "-m", "First");
    await run(0, "commit", "h.db", out, "-m", "Merged");
    await run(0, "checkout", "h.db@2", "-o", `back.${format}`);
    assert.equal(dir.read(`back.${format}`), merged);
    await run(0, "set", "h.db@1", "fit.lr", "2.5", "-o", `set.${format}`);
    assert.equal(dir.read(`set.${format}`), dir.read(ours));
  });
}
