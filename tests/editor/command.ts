// Runs `paramkit edit` as a user does.
import assert from "node:assert/strict";
import { CLI, type RunOptions, textOf } from "../support/mod.ts";

async function start(
  [program, ...first]: string[],
  args: string[],
  { cwd, env }: RunOptions,
) {
  const child = new Deno.Command(program, {
    args: [...first, "edit", "--no-open", ...args],
    cwd,
    env: { NO_COLOR: "1", PARAMKIT_LABELS: "", ...env },
    stdin: "null",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  const [whole, chunks] = child.stderr.tee();
  const said = new Response(whole).text();
  const messages = chunks.getReader();
  const reader = child.stdout.getReader();
  const { value } = await reader.read();
  if (!value) throw new Error(await said);
  let hasStopped = false;
  return {
    url: textOf(value).trim(),
    status: child.status,
    /** Presses Ctrl-C, and gives the warning that follows, or "" if it stops. */
    async interrupt() {
      child.kill("SIGINT");
      for (;;) {
        const { value } = await messages.read();
        hasStopped = !value;
        if (!value) return "";
        if (/again/.test(textOf(value))) return textOf(value);
      }
    },
    async [Symbol.asyncDispose]() {
      if (!hasStopped) child.kill();
      await Promise.all([child.status, said, reader.cancel()]);
    },
  };
}

/** Starts the command in a folder, and gives the address that it prints. */
export function runEditor(cwd: string, ...args: string[]) {
  return start([Deno.execPath(), ...CLI], args, { cwd });
}

/** Checks that an installed command serves every module that its page imports. */
export async function assertServesPage(
  command: string[],
  file: string,
  options: RunOptions,
) {
  await using editor = await start(command, [file], options);
  const page = await (await fetch(editor.url)).text();
  const { imports } = JSON.parse(/\{"imports".*\}/.exec(page)![0]);
  const urls = new Set([
    new URL(/import\('(.+)'\)/.exec(page)![1], editor.url).href,
  ]);
  for (const url of urls) {
    const response = await fetch(url);
    const text = await response.text();
    assert.equal(response.status, 200, url);
    for (const [, to] of text.matchAll(/\bfrom ?"([^" ]+)"/g)) {
      assert.ok(to in imports || to.startsWith("."), `${url} imports ${to}`);
      urls.add(new URL(imports[to] ?? to, url).href);
    }
  }
  assert.ok(
    urls.size > 20 && urls.has(new URL("/npm/preact", editor.url).href),
  );
}
