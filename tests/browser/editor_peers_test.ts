// The editor on a game's own file, and beside Python. It needs the corpus and the peers.
import assert from "node:assert/strict";
import { corpus } from "../support/corpus.ts";
import { paramkit, sha256, tempDir } from "../support/mod.ts";
import { python } from "../support/python.ts";
import { launch } from "./chromium.ts";
import { BROWSER_TEST, openEditor } from "./editor_page.ts";

/** What prc-rs writes for the same edit. */
const MODDED =
  "de1cca7defc12516d6a2274c9df5a0286b9f6a06c4a0e1d599644e8a02c0f8ba";

Deno.test({ name: "the editor and the peers", ...BROWSER_TEST }, async (t) => {
  await using browser = await launch();

  await t.step("the Squirtle edit, saved and as a script", async () => {
    using dir = tempDir();
    const bytes = Deno.readFileSync(
      corpus("prc", "fighter_param_wubor_2021.prc"),
    );
    for (const name of ["edited.prc", "fresh.prc"]) dir.write(name, bytes);
    await using editor = await openEditor(
      browser,
      dir.path,
      ...["edited.prc", "--labels", corpus("prc", "ParamLabels.csv")],
    );
    const { page, keys, click, see } = editor;
    await editor.find("pzenigame jump_count_max");
    await keys.type("8\n");
    await editor.find("pzenigame landing_attack_air_frame_n");
    await keys.type("1\n");
    await see("2 unsaved changes");
    await click("Export…");
    const download = page.waitForEvent("download");
    await click("Download");
    await (await download).saveAs(dir.at("mod.ts"));
    await editor.save();
    assert.equal(await sha256(dir.bytes("edited.prc")), MODDED);

    assert.match(dir.read("mod.ts"), /\[fighter_kind=fighter_kind_pzenigame\]/);
    const { code, stderr } = await paramkit([
      ...["run", "--allow-read=fresh.prc", "--allow-write=out.prc"],
      ...["mod.ts", "fresh.prc", "out.prc"],
    ], { cwd: dir.path });
    assert.equal(code, 0, stderr);
    assert.equal(await sha256(dir.bytes("out.prc")), MODDED);
  });

  await t.step("a commit to a ParamDB file while Python commits", async () => {
    using dir = tempDir();
    const lab = (...readings: string[]) =>
      python("tests/browser/lab_peer.py", [dir.at("lab.db"), ...readings]);
    await lab();
    await using editor = await openEditor(browser, dir.path, "lab.db");
    const { page, keys, cell, click, see } = editor;
    await page.getByLabel("Rounding").selectOption("3");
    await cell("≈0.123").click();
    await keys.type("0.5\n");
    await see("1 unsaved change");
    await lab("11");
    await see("Measure 11");
    await cell("11.0").click();
    await editor.checkAccess();
    await click("Commit…");
    await page.locator("ins", { hasText: "0.5" }).waitFor();
    await page.getByLabel("Message", { exact: true }).fill("Raise the gain");
    await lab("12");
    await click("Commit");
    await see("Committed as lab.db@4");
    assert.equal(await lab(), "ParamDict 4 12.0 0.5\n");

    await click("Plot over time");
    const dots = page.frameLocator("iframe").locator(".by-commit circle");
    await dots.nth(3).waitFor();
    await click("Close");
    await page.getByRole("button", { name: /^Cool down/ }).click();
    await cell("10.0").click();
    await click("Restore selection");
    await see("1 unsaved change");
    await click("Compare…");
    await page.getByRole("row", { name: "gain 0.123456 0.5" }).waitFor();
  });
});
