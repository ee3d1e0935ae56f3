import { usualHome } from "../sandbox/host/home.ts";
import { isUsableInPlace, ORIGIN } from "../sandbox/package.ts";
import { launchEarly } from "../sandbox/host/launch.ts";
import { DEFAULT_LIMITS } from "../sandbox/limits.ts";
import { parseQuickly, type Syntax } from "./quick_parse.ts";

/** The flags that change a guest's command line, or the thread that starts it. */
const FOR_GUEST = ["allowNet", "allowEnv", "memory", "plugin", "watch"];
/** The flags with which the host decodes no file, and so needs no plugin. */
const WITHOUT_PLUGINS = [
  "yes",
  "allowRead",
  "allowWrite",
  "timeout",
  "maxOutput",
  "strict",
];

/**
 * Starts the guest that the words after `paramkit run` most likely call for, so
 * that it loads while the host does. A wrong guess only wastes that process. It
 * says whether the host can begin without the built-in plugins.
 */
export function headStart(syntax: Syntax, words: string[]): boolean {
  const call = parseQuickly(syntax, words);
  if (!call || FOR_GUEST.some((flag) => flag in call.flags)) return false;
  const [script, ...args] = call.args;
  try {
    const path = Deno.realPathSync(script);
    const isLone = Deno.statSync(path).isFile && !path.endsWith(".json");
    const home = usualHome();
    if (!home || !isUsableInPlace()) return false;
    launchEarly({
      script: isLone ? path : undefined,
      args,
      net: [],
      env: [],
      memory: DEFAULT_LIMITS.memory,
      home,
      packageUrl: ORIGIN,
    });
    return isLone &&
      Object.keys(call.flags).every((flag) => WITHOUT_PLUGINS.includes(flag));
  } catch {
    return false; // The command itself says what is wrong.
  }
}
