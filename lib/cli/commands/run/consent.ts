import {
  covers,
  flagFor,
  type Grants,
  KINDS,
} from "../../../sandbox/grants.ts";
import type { Mod } from "../../../sandbox/job.ts";
import { grantBeside, readManifest } from "../../../sandbox/manifest.ts";
import { shown } from "../../../sandbox/paths.ts";
import { ParamError } from "../../../tree/mod.ts";
import { grantsOf, type RunFlags } from "../../../run/options.ts";
import { paint, say } from "../../terminal.ts";

/** Asks at the terminal. Only a plain yes is one. */
function agrees(): boolean {
  Deno.stderr.writeSync(new TextEncoder().encode("Allow this? [y/N] "));
  const line = new Uint8Array(256);
  const answer = line.subarray(0, Deno.stdin.readSync(line) ?? 0);
  return /^y(es)?$/i.test(new TextDecoder().decode(answer).trim());
}

/** Reads a mod's manifest, shows what it asks for, and gets the user's consent. */
export async function openMod(
  folder: string,
  flags: RunFlags,
): Promise<{ mod: Mod; grants: Grants }> {
  const { asks, ...mod } = await readManifest(folder);
  const grants = grantsOf(
    flags,
    (kind, text) => grantBeside(folder, kind, text),
  );
  grants.read.push(folder);
  const asked = KINDS.flatMap((kind) =>
    asks[kind].map((what) => ({ kind, what }))
  );
  const open = asked.filter(({ kind, what }) => !covers(grants, kind, what));
  if (asked.length > 0) say(`The mod in ${shown(folder)} asks for:`);
  for (const { kind, what } of asked) {
    say(`  ${paint("bold", kind.padEnd(5))}  ${what.replaceAll("\n", "\\n")}`);
  }
  if (open.length > 0 && !flags.yes) {
    if (!Deno.stdin.isTerminal() || !Deno.stderr.isTerminal()) {
      throw new ParamError(
        "Cannot run the mod without consent: pass --yes, or " +
          open.map(({ kind, what }) => flagFor(kind, what)).join(" "),
      );
    }
    if (!agrees()) throw new ParamError("Cannot run the mod without consent");
  }
  for (const { kind, what } of open) grants[kind].push(what);
  return { mod, grants };
}
