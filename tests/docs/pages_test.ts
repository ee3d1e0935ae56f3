// Runs the code in the README and in docs/. Each page runs top to bottom in one
// new folder that holds a copy of scripts/data/. A fence with `file=NAME` is
// written to that file, `ts` is type-checked and run, `sh` is run, and `console`
// is run line by line and must print what the page shows, where … matches
// anything. `ignore` marks what cannot run here.
import assert from "node:assert/strict";
import { cpSync, globSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { CLI, execute, PROJECT, tempDir } from "../support/mod.ts";

const manifest = JSON.parse(Deno.readTextFileSync(join(PROJECT, "deno.json")));
const imports = { ...manifest.imports };
for (const [name, file] of Object.entries(manifest.exports)) {
  imports[manifest.name + name.slice(1)] =
    pathToFileURL(join(PROJECT, file)).href;
}

const pages = globSync(["*.md", "docs/**/*.md"], { cwd: PROJECT })
  .map((name) => name.replaceAll("\\", "/")).sort();

function fences(text: string) {
  return [...text.matchAll(/^( *)(`{3,})(\w*)([^\n]*)\n([^]*?)^\1\2$/gm)].map((
    found,
  ) => ({
    language: found[3],
    ignore: /\bignore\b/.test(found[4]),
    file: /file=(\S+)/.exec(found[4])?.[1],
    code: found[5].replace(new RegExp(`^${found[1]}`, "gm"), ""),
    line: text.slice(0, found.index).split("\n").length,
  }));
}

function assertShows(actual: string, shown: string, where: string) {
  const tidy = (text: string) => text.replace(/[ \t]+$/gm, "").trim();
  const pattern = tidy(shown).split("…").map(RegExp.escape).join("[^]*");
  if (!new RegExp(`^${pattern}$`).test(tidy(actual))) {
    assert.fail(
      `${where} shows\n${tidy(shown)}\nbut the output is\n${tidy(actual)}`,
    );
  }
}

// The pages share a folder, so that one slow type check can cover them all.
const root = tempDir();
addEventListener("unload", () => root[Symbol.dispose]());
const config = root.write(
  "deno.json",
  JSON.stringify({ imports, lock: false }),
);
const modules: string[] = [];

for (const page of pages) {
  const text = Deno.readTextFileSync(join(PROJECT, page));

  Deno.test(`the links in ${page} lead somewhere`, () => {
    const prose = text.replace(/^( *)(`{3,})[^]*?^\1\2$|`[^`\n]*`/gm, "");
    const broken = [...prose.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)]
      .filter(([, file, anchor]) => {
        try {
          const path = join(PROJECT, page, file && "..", file);
          if (!anchor) return !Deno.statSync(path);
          const slugs = Deno.readTextFileSync(path).match(/^#+ .*/gm)!.map((
            heading,
          ) =>
            heading.replace(/^#+ |[^\w -]/g, "").toLowerCase().replaceAll(
              " ",
              "-",
            )
          );
          return !slugs.includes(anchor);
        } catch {
          return true;
        }
      });
    assert.deepEqual(broken.map(([link]) => link), []);
  });

  const blocks = fences(text).filter(({ ignore, file, language }) =>
    !ignore && (file || ["ts", "sh", "console"].includes(language))
  );
  if (blocks.length === 0) continue;

  Deno.test(`the code in ${page} runs`, async () => {
    const dir = tempDir(root.path);
    const cwd = dir.at("work");
    cpSync(join(PROJECT, "scripts/data"), cwd, { recursive: true });
    const command = [Deno.execPath(), ...CLI].map((word) => `'${word}'`).join(
      " ",
    );
    Deno.chmodSync(
      dir.write("bin/paramkit", `#!/bin/sh\nexec ${command} "$@"\n`),
      0o755,
    );
    const PATH = [
      dir.at("bin"),
      join(Deno.execPath(), ".."),
      Deno.env.get("PATH"),
    ].join(delimiter);
    const options = { cwd, env: { PATH, TZ: "UTC" } };
    const shell = (script: string) =>
      execute("bash", ["-ec", `exec 2>&1\n${script}`], options);

    for (const { language, file, code, line } of blocks) {
      const where = `${page}:${line}`;
      if (file) {
        const path = dir.write(join("work", file), code);
        if (language === "ts") modules.push(path);
      } else if (language === "console") {
        for (const call of code.split(/^\$ /m).slice(1)) {
          const [, script, shown] = /^((?:.*\\\n)*.*)\n([^]*)$/.exec(call)!;
          assertShows(
            (await shell(script)).stdout,
            shown,
            `${where}: ${script}`,
          );
        }
      } else {
        if (language === "ts") {
          modules.push(dir.write(`work/line_${line}.ts`, code));
        }
        const result = await shell(
          language === "ts" ? `deno run -A -q line_${line}.ts` : code,
        );
        assert.equal(result.code, 0, `${where} failed:\n${result.stdout}`);
      }
    }
  });
}

Deno.test("the code in those pages has the right types", async () => {
  assert.ok(modules.length > 0);
  const check = ["check", "-q", "--config", config, ...modules];
  const { code, stderr } = await execute(Deno.execPath(), check);
  assert.equal(code, 0, stderr);
});
