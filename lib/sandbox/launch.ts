import type { Grants } from "./grants.ts";
import type { Home } from "./home.ts";
import { ENDING, entryPoints, GUEST } from "./kit.ts";
import type { Limits } from "./watch.ts";

/** What a guest's command line is made from. */
export interface Launch {
  grants: Grants;
  limits: Limits;
  home: Home;
  /** The URL from which the guest loads paramkit. */
  kit: string;
  /** The few single files that the guest may read without the host. */
  direct: string[];
  /** The areas of lib/ whose exports the guest does without. */
  unused: string[];
  /** The script's own arguments. */
  args: string[];
}

/** Variables that say how to show times and numbers, or that Windows needs. */
const HARMLESS = ["TZ", "LANG", "LC_ALL", "SystemRoot"];

function dataUrl(type: string, text: string): string {
  return `data:${type},${encodeURIComponent(text)}`;
}

/**
 * Starts a guest. It gets no folder to read or write, since Deno's checks follow
 * links, and no setting from any file or variable that the host did not choose.
 */
export function launch(
  { grants, limits, home, kit, direct, unused, args }: Launch,
): Deno.ChildProcess {
  const env: Record<string, string> = {};
  for (const name of [...HARMLESS, ...grants.env]) {
    const value = Deno.env.get(name);
    if (value !== undefined) env[name] = value;
  }
  const allow = (kind: string, items: string[]) =>
    items.length > 0 ? [`--allow-${kind}=${items.join(",")}`] : [];
  const imports = entryPoints(kit);
  for (const area of unused) {
    imports[`${kit}lib/${area}/public${ENDING}`] = dataUrl(
      "text/javascript",
      "",
    );
  }
  return new Deno.Command(Deno.execPath(), {
    args: [
      "run",
      "--quiet",
      "--no-prompt",
      "--no-config",
      "--no-lock",
      "--no-remote",
      "--no-npm",
      `--import-map=${
        dataUrl("application/json", JSON.stringify({ imports }))
      }`,
      `--v8-flags=--max-old-space-size=${Math.ceil(limits.memory)}`,
      ...allow("read", direct),
      ...allow("net", grants.net),
      ...allow("env", grants.env),
      // Deno lets the static imports of its main module read anything, so the
      // main module is ours, and the script is imported from there.
      dataUrl(
        "text/javascript",
        `import "@paramkit/core";` +
          `import { start } from ${JSON.stringify(kit + GUEST)}; start();`,
      ),
      ...args,
    ],
    clearEnv: true,
    env: {
      ...env,
      DENO_DIR: home.deno,
      DENO_NO_PACKAGE_JSON: "1",
      DENO_NO_UPDATE_CHECK: "1",
      NO_COLOR: "1",
    },
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
}
