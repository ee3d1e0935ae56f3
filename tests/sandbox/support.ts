import assert from "node:assert/strict";
import { existsSync, statSync } from "node:fs";
import { CLI, paramkit, tempDir, textOf } from "../support/mod.ts";

export const CANARY = "canary-7f3a";
export const IN_OUT = ["--allow-read=in", "--allow-write=out"];

/** What every test script starts with, on one line. */
const PRELUDE =
  `import { listFiles, load, Param, save, writeFile } from "@paramkit/core"; `;

/** A working folder with `in/a.json`, a canary in `private/`, and room for `mod/`. */
export function workshop() {
  const dir = tempDir();
  dir.write("in/a.json", '{ "jumps": 2 }\n');
  dir.write("private/key.json", JSON.stringify({ key: CANARY }));
  const script = (code: string) => dir.write("mod/main.ts", PRELUDE + code);
  const cli = (args: string[], env?: Record<string, string>) =>
    paramkit(args, { cwd: dir.path, env });
  const run = (code: string, flags = IN_OUT, env?: Record<string, string>) => {
    script(code);
    return cli(["run", ...flags, "mod/main.ts"], env);
  };
  return {
    ...dir,
    script,
    cli,
    run,
    has: (name: string) => existsSync(dir.at(name)),
    link: (name: string, to: string) => {
      Deno.mkdirSync(dir.at(name, ".."), { recursive: true });
      // Windows must be told the kind, even of a link that leads nowhere.
      const isFolder = statSync(dir.at(to), { throwIfNoEntry: false })
        ?.isDirectory();
      Deno.symlinkSync(dir.at(to), dir.at(name), {
        type: isFolder ? "dir" : "file",
      });
    },
    /** Tries each expression in one run, and gives its value or `! message`. */
    async attempt(
      tries: Record<string, string>,
      flags = IN_OUT,
      env?: Record<string, string>,
    ): Promise<Record<string, string>> {
      const result = await run(
        `const results = {};\n` +
          Object.entries(tries).map(([name, code]) =>
            `try { results.${name} = JSON.stringify(await (${code})) ?? "done"; }` +
            ` catch (error) { results.${name} = "! " + error.message; }\n`
          ).join("") + `console.log(JSON.stringify(results));`,
        flags,
        env,
      );
      assert.equal(result.code, 0, result.stderr);
      return JSON.parse(result.stdout);
    },
    /** Starts a run, and waits for the first line that its script prints. */
    async start(code: string, flags = IN_OUT) {
      script(code);
      const child = new Deno.Command(Deno.execPath(), {
        args: [...CLI, "run", ...flags, "mod/main.ts"],
        cwd: dir.path,
        env: { NO_COLOR: "1" },
        stdin: "null",
        stdout: "piped",
        stderr: "piped",
      }).spawn();
      const reader = child.stdout.getReader();
      const line = textOf((await reader.read()).value ?? new Uint8Array());
      reader.releaseLock();
      const end = async () => {
        const { code, stderr } = await child.output();
        return { code, stderr: textOf(stderr) };
      };
      return { child, line: line.trim(), end };
    },
  };
}

/** Script code that waits until the test has made `in/go`. */
export const AWAIT_GO = `while (!(await listFiles("in")).includes("go")) {
  await new Promise((resolve) => setTimeout(resolve, 5));
}`;

/** Asserts that each attempt was refused for a reason, and showed no canary. */
export function assertRefused(results: Record<string, string>, reason: RegExp) {
  assert.ok(Object.keys(results).length > 0);
  for (const [name, result] of Object.entries(results)) {
    assert.ok(result.startsWith("! "), `${name} was allowed: ${result}`);
    assert.match(result, reason, `${name}: ${result}`);
    assert.ok(!result.includes(CANARY), name);
  }
}

/** A loopback server that notes what it is asked for. */
export function listener(
  reply: (path: string) => Response = () => new Response("pong"),
) {
  const asked: string[] = [];
  const server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    ({ url }) => {
      asked.push(new URL(url).pathname);
      return reply(asked.at(-1)!);
    },
  );
  return {
    asked,
    host: `127.0.0.1:${server.addr.port}`,
    [Symbol.asyncDispose]: () => server.shutdown(),
  };
}
