import { tmpdir } from "node:os";
import { join } from "node:path";
import { execute, PROJECT, type RunOptions } from "./mod.ts";

const VENV = Deno.env.get("PARAMKIT_VENV") ?? join(tmpdir(), "paramkit-peers");
const REQUIREMENTS = join(PROJECT, "tests/support/requirements.txt");
// This release asks for Python 3.12, and gives the same numbers on 3.11.
const TAXCALC = "taxcalc==6.8.1";
const MSBT_READER = ["pylibms==5.0.7", "requests==2.34.2"];

/** A program in the peers' virtual environment. */
export const venvProgram = (name: string) =>
  join(VENV, Deno.build.os === "windows" ? "Scripts" : "bin", name);

/** Runs a program that must succeed, and returns its output. */
export async function must(
  program: string,
  args: string[],
  options?: RunOptions,
) {
  const { code, stdout, stderr } = await execute(program, args, options);
  if (code !== 0) {
    throw new Error(`${program} ${args.join(" ")} failed:\n${stderr}`);
  }
  return stdout;
}

/** Installs the pinned Python peers outside the checkout, unless they are there. */
export async function installPeers() {
  Deno.mkdirSync(VENV, { recursive: true });
  using lock = Deno.openSync(join(VENV, "installed"), {
    write: true,
    create: true,
  });
  await lock.lock(true);
  const wanted = Deno.readTextFileSync(REQUIREMENTS) + TAXCALC + MSBT_READER;
  if (Deno.readTextFileSync(join(VENV, "installed")) === wanted) return;
  await must("python3", ["-m", "venv", VENV]);
  const pip = (...args: string[]) =>
    must(venvProgram("pip"), ["install", "-q", ...args]);
  await pip("-r", REQUIREMENTS, ...MSBT_READER);
  await pip("--no-deps", "--ignore-requires-python", TAXCALC);
  Deno.writeTextFileSync(join(VENV, "installed"), wanted);
}

/** Runs a Python helper, named from the checkout's root, and returns its output. */
export async function python(
  script: string,
  args: string[] = [],
  options?: RunOptions,
) {
  await installPeers();
  return await must(venvProgram("python"), [
    "-B",
    join(PROJECT, script),
    ...args,
  ], options);
}

if (import.meta.main) {
  await installPeers();
  console.log(venvProgram(""));
}
