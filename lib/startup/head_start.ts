import { usualHome } from "../sandbox/host/home.ts";
import { isUsableInPlace, ORIGIN } from "../sandbox/package.ts";
import { DEFAULT_MEMORY, launchEarly } from "../sandbox/host/launch.ts";

const SWITCH = /^(-y|--yes|--dry-run|--json)$/;
/** The flags with a value that do not shape a guest's command line. */
const VALUED =
  /^--(allow-read|allow-write|rules|db|labels|timeout|max-output)(=|$)/;
/** Those of the flags above with which the host decodes nothing. */
const BARE =
  /^(-y|--yes|--(allow-read|allow-write|timeout|max-output)(=.*)?)$/s;

/**
 * Starts the guest that the words after `paramkit run` most likely call for, so
 * that it loads while the host does. A wrong guess only wastes that process. It
 * says whether the host can begin without the built-in plugins.
 */
export function headStart(words: string[]): boolean {
  let [at, isBare] = [0, true];
  for (; words[at]?.startsWith("-"); at++) {
    isBare &&= BARE.test(words[at]);
    if (SWITCH.test(words[at])) continue;
    if (!VALUED.test(words[at])) return false;
    if (!words[at].includes("=")) at++;
  }
  try {
    const path = Deno.realPathSync(words[at]);
    const isLone = Deno.statSync(path).isFile && !path.endsWith(".json");
    const home = usualHome();
    if (!home || !isUsableInPlace()) return false;
    launchEarly({
      script: isLone ? path : undefined,
      args: words.slice(at + 1),
      net: [],
      env: [],
      memory: DEFAULT_MEMORY,
      home,
      kit: ORIGIN,
    });
    return isBare && isLone;
  } catch {
    return false; // The command itself says what is wrong.
  }
}
