// deno-lint-ignore-file no-import-prefix -- only these tests need the package
// The editor's page, as a user works it.
import assert from "node:assert/strict";
import axe from "npm:axe-core@4.14.1";
import { runEditor } from "../editor/command.ts";
import type { launch } from "./chromium.ts";

export const BROWSER_TEST = { sanitizeOps: false, sanitizeResources: false };

/** Opens `paramkit edit`. The page must raise no error and ask no other server. */
export async function openEditor(
  browser: Awaited<ReturnType<typeof launch>>,
  cwd: string,
  ...args: string[]
) {
  const editor = await runEditor(cwd, ...args);
  const page = await browser.newPage({
    viewport: { width: 1024, height: 700 },
    permissions: ["clipboard-read", "clipboard-write"],
  });
  const faults: string[] = [];
  const { origin } = new URL(editor.url);
  page.setDefaultTimeout(15_000);
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (m) => m.type() === "error" && faults.push(m.text()));
  page.on("request", (r) => r.url().includes(origin) || faults.push(r.url()));
  page.on("dialog", (dialog) => dialog.accept());
  await page.goto(editor.url);

  const click = (name: string) =>
    page.getByRole("button", { name, exact: true }).click();
  const cell = (text: string) =>
    page.getByRole("gridcell", { name: text, exact: true });
  const see = (text: string | RegExp) => page.getByText(text).first().waitFor();
  return {
    page,
    click,
    cell,
    see,
    keys: page.keyboard,
    /** Searches, and goes to the first result. */
    async find(query: string) {
      await page.getByRole("combobox", { name: "Search" }).fill(query);
      await page.getByRole("listbox").getByRole("option").first().click();
      await page.locator("#sheet:focus").waitFor();
    },
    async save() {
      await click("Save…");
      await click("Save");
      await see(/^Saved /);
      await page.locator("dialog").waitFor({ state: "detached" });
    },
    /** Runs axe-core in light and in dark. */
    async checkAccess() {
      await page.evaluate(axe.source);
      for (const colorScheme of ["dark", "light"] as const) {
        await page.emulateMedia({ colorScheme });
        const { violations } = await page.evaluate<axe.AxeResults>(
          "axe.run({ iframes: false, preload: false, resultTypes: ['violations'] })",
        );
        const serious = violations
          .filter(({ impact }) => impact === "serious" || impact === "critical")
          .map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
        assert.deepEqual(serious, []);
      }
    },
    async [Symbol.asyncDispose]() {
      await page.close();
      await editor[Symbol.asyncDispose]();
      assert.deepEqual(faults, []);
    },
  };
}
