import assert from "node:assert/strict";
import { execute, paramkit, tempDir } from "../support/mod.ts";

/** For each shell, code that loads the script and prints what completes `paramkit WORDS`. */
const ASKS = {
  bash: (words) =>
    `source ./script; COMP_WORDS=(paramkit ${
      words.join(" ")
    }); COMP_CWORD=${words.length}; _paramkit; printf '%s\\n' "\${COMPREPLY[@]}"`,
  fish: (words) =>
    `source ./script; complete -C 'paramkit ${words.join(" ")}' | cut -f1`,
  // zsh completes only at a terminal, so its two built-ins are stood in for.
  zsh: (words) =>
    `compdef() {}; compadd() { shift; print -l -- \${(M)@:#$PREFIX*} }; source ./script
    words=(paramkit ${
      words.join(" ")
    }); CURRENT=$#words; PREFIX=$words[-1]; _paramkit`,
};

for (const [shell, ask] of Object.entries(ASKS)) {
  Deno.test(`${shell} completes commands and flags`, async () => {
    using dir = tempDir();
    dir.write("script", (await paramkit(["completions", shell])).stdout);
    const complete = async (...words) =>
      (await execute(shell, ["-c", ask(words)], { cwd: dir.path })).stdout;
    assert.equal(await complete("mer"), "merge\n");
    assert.equal(await complete("run", "--dry"), "--dry-run\n");
  });
}
