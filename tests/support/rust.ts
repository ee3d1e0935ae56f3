import { tmpdir } from "node:os";
import { join } from "node:path";
import { PROJECT } from "./mod.ts";
import { must } from "./python.ts";

/**
 * Runs a Rust program, named by its folder from the checkout's root. cargo builds
 * it once, in the temporary folder, with the versions in its Cargo.lock.
 */
export function rust(folder: string, args: string[]) {
  return must("cargo", [
    "run",
    "--quiet",
    "--locked",
    `--manifest-path=${join(PROJECT, folder, "Cargo.toml")}`,
    `--target-dir=${join(tmpdir(), "paramkit-crates")}`,
    "--",
    ...args,
  ]);
}
