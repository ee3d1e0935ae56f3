// This module and what it imports load before the rest of paramkit, so that a
// guest can start while the host does. So none of them imports the tree.
import { MODULE_EXTENSION, moduleWith } from "../../startup/later.ts";
import type { Home } from "./home.ts";
import { GUEST, mainModule } from "../package.ts";
import { standInsFor, standsAlone } from "../../startup/plain_script.ts";

/** What a guest's command line is made from. */
export interface Launch {
  /** The real path of the script, if it has no manifest and no plugins. */
  script?: string;
  /** The script's own arguments. */
  args: string[];
  net: string[];
  env: string[];
  memory: number;
  home: Home;
  /** The URL from which the guest loads paramkit. */
  packageUrl: string;
}

/** A guest that waits for its task. */
export interface Guest {
  child: Deno.ChildProcess;
  /** Whether it may load the script without the host. */
  standsAlone: boolean;
}

/** Variables that say how to show times and numbers, or that Windows needs. */
const HARMLESS = ["TZ", "LANG", "LC_ALL", "SystemRoot"];

/** A guest that was started on a guess, and the command that started it. */
let early: { child: Deno.ChildProcess; command: string } | undefined;

function variables({ env, home }: Launch): Record<string, string> {
  const names = [...HARMLESS, ...env];
  const passed = names.map((name) => [name, Deno.env.get(name)]);
  return {
    ...Object.fromEntries(passed.filter(([, value]) => value !== undefined)),
    DENO_DIR: home.deno,
    DENO_NO_PACKAGE_JSON: "1",
    DENO_NO_UPDATE_CHECK: "1",
    NO_COLOR: "1",
  };
}

/** The text of a script, if it stands alone. */
function loneSource(script: string | undefined): string | undefined {
  try {
    const source = script && Deno.readTextFileSync(script);
    return source !== undefined && standsAlone(script!, source)
      ? source
      : undefined;
  } catch {
    return undefined; // The guest will ask for it, and be told why not.
  }
}

/** The URL of an import map that names paramkit, with a lone script's stand-ins. */
function importMap(packageUrl: string, source: string | undefined): string {
  const urlOf = (module: string) => packageUrl + module + MODULE_EXTENSION;
  const standIns = source === undefined ? {} : standInsFor(source, urlOf);
  const imports: Record<string, string> = {};
  for (const [module, code] of Object.entries(standIns)) {
    imports[urlOf(module)] = moduleWith(code);
  }
  const main = mainModule(packageUrl);
  imports["@paramkit/core"] = imports[main] ?? main;
  const map = JSON.stringify({ imports });
  return `data:application/json,${encodeURIComponent(map)}`;
}

/**
 * The guest's command line. It grants no folder, because Deno's checks would
 * follow a link out of it. It also keeps Deno from taking settings from any file
 * or variable that the host did not choose.
 */
function commandFor(
  launch: Launch,
): [Deno.CommandOptions, standsAlone: boolean] {
  const { script, packageUrl } = launch;
  const source = loneSource(script);
  const allow = (kind: string, items: string[]) =>
    items.length > 0 ? [`--allow-${kind}=${items.join(",")}`] : [];
  const args = [
    "run",
    "--quiet",
    "--no-prompt",
    "--no-config",
    "--no-lock",
    "--no-remote",
    "--no-npm",
    `--import-map=${importMap(packageUrl, source)}`,
    `--v8-flags=--max-old-space-size=${Math.ceil(launch.memory)}`,
    ...allow("read", source === undefined ? [] : [script!]),
    ...allow("net", launch.net),
    ...allow("env", launch.env),
    // Deno lets the static imports of its main module read anything, so the main
    // module is ours, and the script is imported from there.
    moduleWith(
      `import "@paramkit/core";` +
        `import { start } from ${JSON.stringify(packageUrl + GUEST)}; start();`,
    ),
    ...launch.args,
  ];
  const pipes = { stdin: "piped", stdout: "piped", stderr: "piped" } as const;
  return [
    { args, clearEnv: true, env: variables(launch), ...pipes },
    source !== undefined,
  ];
}

function spawn(options: Deno.CommandOptions): Deno.ChildProcess {
  return new Deno.Command(Deno.execPath(), options).spawn();
}

/** Ends a guest at once, if it has not ended. */
export function kill(child: Deno.ChildProcess): void {
  try {
    child.kill("SIGKILL");
  } catch { /* It has ended already. */ }
}

/**
 * Starts a guest on a guess. It runs none of the script until it is given a task,
 * and ends by itself if the host does.
 */
export function launchEarly(guess: Launch): void {
  const [options] = commandFor(guess);
  early = { child: spawn(options), command: JSON.stringify(options) };
}

/** Starts a guest, or takes the early one if it was started in just the same way. */
export function launch(wanted: Launch): Guest {
  const [options, standsAlone] = commandFor(wanted);
  const guess = early;
  early = undefined;
  if (guess?.command === JSON.stringify(options)) {
    return { child: guess.child, standsAlone };
  }
  if (guess) kill(guess.child);
  return { child: spawn(options), standsAlone };
}
