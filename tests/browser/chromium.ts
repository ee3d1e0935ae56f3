// deno-lint-ignore-file no-import-prefix -- only these tests need the package
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium } from "npm:playwright-core@1.65.2";

export type { Page } from "npm:playwright-core@1.65.2";

export function launch(): Promise<Browser> {
  const executablePath = Deno.env.get("PARAMKIT_BROWSER") ??
    Deno.env.get("PATH")!.split(delimiter)
      .flatMap((folder) =>
        ["chromium", "chromium-browser", "google-chrome"].map((name) =>
          join(folder, name)
        )
      )
      .find(existsSync);
  assert.ok(
    executablePath,
    "Put chromium on the PATH, or set PARAMKIT_BROWSER",
  );
  return chromium.launch({
    executablePath,
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--no-first-run",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
    ],
  });
}
