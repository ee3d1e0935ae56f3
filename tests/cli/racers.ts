import { join } from "node:path";
import { paramkit, PROJECT, tempDir } from "../support/mod.ts";

const data = (name: string) =>
  Deno.readFileSync(join(PROJECT, "scripts/data", name));

export const RACERS = data("racers.prc");

/** A folder with racers.prc and its labels, in which commands run. */
export function racerFolder() {
  const dir = tempDir();
  dir.write("racers.prc", RACERS);
  dir.write("ParamLabels.csv", data("labels.csv"));
  /** Runs a command line that is split at spaces, and then further words. */
  const run = (line: string, ...words: string[]) =>
    paramkit([...line.split(" "), ...words], { cwd: dir.path });
  return { ...dir, run };
}
