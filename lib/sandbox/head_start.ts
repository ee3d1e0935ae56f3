import { usualHome } from "./home.ts";
import { isUsableInPlace, ORIGIN } from "./kit.ts";
import { DEFAULT_MEMORY, launchEarly } from "./launch.ts";

const SWITCH = /^(-y|--yes|--dry-run|--json)$/;
/** The flags with a value that do not shape a guest's command line. */
const VALUED =
  /^--(allow-read|allow-write|rules|db|labels|timeout|max-output)(=|$)/;

/**
 * Starts the guest that the words after `paramkit run` most likely call for, so
 * that it loads while the host does. A wrong guess only wastes that process.
 */
export function headStart(words: string[]): void {
  let at = 0;
  for (; words[at]?.startsWith("-"); at++) {
    if (SWITCH.test(words[at])) continue;
    if (!VALUED.test(words[at])) return;
    if (!words[at].includes("=")) at++;
  }
  try {
    const script = Deno.realPathSync(words[at]);
    const home = usualHome();
    if (!home || !isUsableInPlace()) return;
    launchEarly({
      script: Deno.statSync(script).isFile ? script : undefined,
      args: words.slice(at + 1),
      net: [],
      env: [],
      memory: DEFAULT_MEMORY,
      home,
      kit: ORIGIN,
    });
  } catch { /* The command itself says what is wrong. */ }
}
