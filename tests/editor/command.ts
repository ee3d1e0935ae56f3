// Runs `paramkit edit` as a user does.
import { CLI, textOf } from "../support/mod.ts";

/** Starts the command in a folder, and gives the address that it prints. */
export async function runEditor(cwd: string, ...args: string[]) {
  const child = new Deno.Command(Deno.execPath(), {
    args: [...CLI, "edit", "--no-open", ...args],
    cwd,
    env: { NO_COLOR: "1", PARAMKIT_LABELS: "" },
    stdin: "null",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  const said = new Response(child.stderr).text();
  const reader = child.stdout.getReader();
  const { value } = await reader.read();
  if (!value) throw new Error(await said);
  return {
    url: textOf(value).trim(),
    async [Symbol.asyncDispose]() {
      child.kill();
      await Promise.all([child.status, said, reader.cancel()]);
    },
  };
}
