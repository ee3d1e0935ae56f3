// Each case gets a real disk of 256 KB, mounted where only its own processes see it.
import assert from "node:assert/strict";
import { CLI, execute, tempDir } from "../support/mod.ts";

const FAULTS = {
  "a full disk": ["cat /dev/zero > disk/filler 2> /dev/null", /disk is full/],
  "a nearly full disk": [
    "head -c 180000 /dev/zero > disk/filler",
    /disk is full/,
  ],
  "a read-only disk": ["mount -o remount,ro disk", /read-only/],
};

const COMMANDS = {
  save: "set disk/a.json '' --from big.json",
  run: "run --allow-write=disk mod/mod.ts",
  commit: "commit disk/lab.db big.json -m Second",
  checkout: "checkout big.db -o disk/a.json",
};

for (const [fault, [cause, message]] of Object.entries(FAULTS)) {
  for (const [name, command] of Object.entries(COMMANDS)) {
    Deno.test(`${name} on ${fault} says so, and changes nothing`, async () => {
      using dir = tempDir();
      const noise = () =>
        crypto.getRandomValues(new Uint8Array(50_000)).toBase64();
      dir.write("big.json", JSON.stringify([noise(), noise(), noise()]));
      dir.write(
        "mod/mod.ts",
        `import { save } from "@paramkit/core";
        await save(["small"], "disk/a.json");
        await save(["x".repeat(200_000)], "disk/new/b.json");`,
      );
      const script = `
        paramkit() { ${
        [Deno.execPath(), ...CLI].map((word) => `'${word}'`).join(" ")
      } "$@"; }
        state() { find disk | sort; cksum disk/a.json disk/lab.db; }
        set -e
        mkdir disk
        mount -t tmpfs -o size=256k none disk
        echo '["old"]' > disk/a.json
        paramkit commit disk/lab.db disk/a.json -m First > /dev/null 2>&1
        ${
        name === "checkout"
          ? "paramkit commit big.db big.json -m Big > /dev/null 2>&1"
          : ""
      }
        set +e
        ${cause}
        state > before
        paramkit ${command}
        echo "exit $?"
        state > after
        paramkit get disk/lab.db '[0]'`;
      const { stdout, stderr } = await execute("unshare", [
        "-rm",
        "sh",
        "-c",
        script,
      ], { cwd: dir.path });
      assert.equal(stdout, "exit 1\nold\n", stderr);
      assert.match(stderr, /^error: disk\/\S+: Cannot /m);
      assert.match(stderr, message);
      assert.equal(dir.read("after"), dir.read("before"));
    });
  }
}
