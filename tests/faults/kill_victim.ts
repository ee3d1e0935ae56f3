// Saves or commits version after version, and prints each one that has been made.
import { ParamDB, save } from "../../mod.ts";
import { version } from "./kill_version.ts";

const [job, path, first] = Deno.args;
const db = job === "save"
  ? undefined
  : await ParamDB.open(path, { store: job });
for (let n = Number(first);; n++) {
  if (db) await db.commit(`Version ${n}`, version(n));
  else await save(version(n), path);
  Deno.stdout.writeSync(new TextEncoder().encode(`${n}\n`));
}
