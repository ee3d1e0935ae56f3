import type { ConsentRequest } from "../../../run/types.ts";
import { flagFor, type Grants, KINDS } from "../../../sandbox/grants.ts";
import { shown } from "../../../sandbox/paths.ts";
import { ParamError } from "../../../tree/mod.ts";
import { paint, say } from "../../print/terminal.ts";

/** Asks at the terminal. Only "y" or "yes" agrees. */
function agrees(): boolean {
  Deno.stderr.writeSync(new TextEncoder().encode("Allow this? [y/N] "));
  const line = new Uint8Array(256);
  const answer = line.subarray(0, Deno.stdin.readSync(line) ?? 0);
  return /^y(es)?$/i.test(new TextDecoder().decode(answer).trim());
}

/** Shows what a mod asks for, and says whether the user consents. */
export function askConsent(
  { folder, requested, missing }: ConsentRequest,
  yes = false,
): boolean {
  const [asked, open] = [requested, missing].map((grants: Grants) =>
    KINDS.flatMap((kind) => grants[kind].map((what) => ({ kind, what })))
  );
  if (asked.length > 0) say(`The mod in ${shown(folder)} asks for:`);
  for (const { kind, what } of asked) {
    say(`  ${paint("bold", kind.padEnd(5))}  ${what.replaceAll("\n", "\\n")}`);
  }
  if (yes || open.length === 0) return true;
  if (Deno.stdin.isTerminal() && Deno.stderr.isTerminal()) return agrees();
  throw new ParamError(
    "Cannot run the mod without consent: pass --yes, or " +
      open.map(({ kind, what }) => flagFor(kind, what)).join(" "),
  );
}
