import { fileURLToPath } from "node:url";
import { join } from "node:path";

/** The root of the checkout. */
export const PROJECT = fileURLToPath(new URL("../..", import.meta.url));

/** A folder that is removed at the end of the `using` block. */
export function tempDir(parent?: string) {
  const path = Deno.realPathSync(
    Deno.makeTempDirSync({ prefix: "paramkit-test-", dir: parent }),
  );
  return {
    path,
    /** The full path of a name in the folder. */
    at: (...names: string[]) => join(path, ...names),
    /** Writes a file, with its folders, and returns its full path. */
    write(name: string, content: string | Uint8Array) {
      Deno.mkdirSync(join(path, name, ".."), { recursive: true });
      const bytes = typeof content === "string" ? utf8(content) : content;
      Deno.writeFileSync(join(path, name), bytes);
      return join(path, name);
    },
    read: (name: string) => Deno.readTextFileSync(join(path, name)),
    bytes: (name: string) => Deno.readFileSync(join(path, name)),
    list: (name = ".") =>
      [...Deno.readDirSync(join(path, name))].map((e) => e.name).sort(),
    [Symbol.dispose]: () => Deno.removeSync(path, { recursive: true }),
  };
}

export const utf8 = (text: string) => new TextEncoder().encode(text);
export const textOf = (bytes: Uint8Array) =>
  new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);

export async function sha256(bytes: Uint8Array) {
  return new Uint8Array(await crypto.subtle.digest("SHA-256", bytes.slice()))
    .toHex();
}

export interface RunOptions {
  cwd?: string;
  env?: Record<string, string>;
}

/** Runs a program to its end, with no standard input and no colour. */
export async function execute(
  program: string,
  args: string[],
  options: RunOptions = {},
) {
  const { code, stdout, stderr } = await new Deno.Command(program, {
    args,
    cwd: options.cwd,
    env: { NO_COLOR: "1", PARAMKIT_LABELS: "", ...options.env },
    stdin: "null",
  }).output();
  return { code, stdout: textOf(stdout), stderr: textOf(stderr) };
}

/** The arguments with which Deno starts the `paramkit` command. */
export const CLI = ["run", "-A", "--quiet", join(PROJECT, "cli.ts")];

/** Runs the `paramkit` command in a process of its own. */
export function paramkit(args: string[], options: RunOptions = {}) {
  return execute(Deno.execPath(), [...CLI, ...args], options);
}
