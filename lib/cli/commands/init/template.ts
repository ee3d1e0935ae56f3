import { entryPoints, ORIGIN } from "../../../sandbox/package.ts";

/** The files that `init` makes, and a command that uses them. */
export interface Template {
  files: Record<string, string | Uint8Array>;
  tryIt: string;
}

export const json = (value: unknown) => JSON.stringify(value, null, 2) + "\n";

/** What lets `deno test` and an editor find this very paramkit. */
export async function tooling(): Promise<Record<string, string>> {
  const published = /^https:\/\/jsr\.io\/(@[^/]+\/[^/]+)\/([^/]+)\/$/.exec(
    ORIGIN,
  );
  const imports = published
    ? { [published[1]]: `jsr:${published[1]}@^${published[2]}` }
    : await entryPoints(ORIGIN);
  return {
    "deno.json": json({ imports, lock: false }),
    ".vscode/settings.json": json({ "deno.enable": true }),
  };
}
