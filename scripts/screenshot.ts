// Makes docs/editor.png: the editor on the example data, with a few edits. Needs Chromium.
import { fileURLToPath } from "node:url";
import { launch } from "../tests/browser/chromium.ts";
import { runEditor } from "../tests/editor/command.ts";

const path = (name: string) => fileURLToPath(new URL(name, import.meta.url));

await using editor = await runEditor(
  path("data"),
  ...["racers.prc", "--labels", "labels.csv"],
  ...["--rules", "../floaty/rules.json"],
);
await using browser = await launch();
const page = await browser.newPage({ viewport: { width: 1100, height: 520 } });
await page.goto(editor.url);
for (const [old, typed] of [["1.35", "1.5"], ["64.0", "70"], ["3", "12"]]) {
  await page.getByRole("gridcell", { name: old, exact: true }).click();
  await page.keyboard.type(`${typed}\n`);
}
await page.locator("[role=gridcell][aria-invalid]").click();
await page.getByText("12 > max 10").waitFor();
await page.screenshot({ path: path("../docs/editor.png") });
