import assert from "node:assert/strict";
import { load, loadLabels } from "../../mod.ts";
import { block, clientOf } from "../editor/client.ts";
import { PROJECT, tempDir } from "../support/mod.ts";
import { launch } from "./chromium.ts";
import { BROWSER_TEST, openEditor } from "./editor_page.ts";

const RACERS = Deno.readFileSync(`${PROJECT}/scripts/data/racers.prc`);
const LABELS = `${PROJECT}/scripts/data/labels.csv`;
const MARKUP = `<img src=x onerror="document.title='ran'">&amp;`;
const YAML = `# Lap settings
laps: 3 # at most
speed: 1.50
tracks: [oval,   loop]
note: ${JSON.stringify(MARKUP)}
`;

Deno.test({ name: "the editor", ...BROWSER_TEST }, async (t) => {
  await using browser = await launch();
  await loadLabels(LABELS);

  await t.step("a grid, with rules", async (t) => {
    using dir = tempDir();
    dir.write("racers.prc", RACERS);
    await using editor = await openEditor(
      browser,
      dir.path,
      ...["racers.prc", "--labels", LABELS],
      ...["--rules", `${PROJECT}/scripts/floaty/rules.json`],
    );
    const { page, keys, cell, click, see } = editor;

    await t.step("a value that does not fit says why", async () => {
      await cell("3").click();
      await keys.type("2.5\n");
      await see(/Cannot set .*jump_count_max to "2.5": an i32 holds whole/);
      await editor.checkAccess();
      await keys.press("Escape");
    });

    await t.step("a rule stops a save", async () => {
      await keys.type("11\n");
      await page.locator("[role=gridcell][aria-invalid]").click();
      await see(/11 > max 10/);
      await keys.press("Control+s");
      await page.locator("ins", { hasText: "11" }).waitFor();
      await editor.checkAccess();
      const save = page.getByRole("button", { name: "Save", exact: true });
      assert.ok(await save.isDisabled());
      await keys.press("Escape");
      await click("Reset");
      await see("No changes");
      assert.deepEqual(dir.bytes("racers.prc"), RACERS);
    });

    await t.step("everything works from the keyboard", async () => {
      const press = async (...all: string[]) => {
        for (const key of all) await keys.press(key);
      };
      await cell("racer_kind_heron").click();
      await press("Control+d");
      await see("4 rows");
      await keys.type("kind_ne");
      await page.getByRole("option", { name: "racer_kind_newt" }).waitFor();
      await press("ArrowDown", "Tab", "Control+ArrowDown", "Delete");
      await see(/^To remove the whole row/);
      await press("Control+Delete");
      await see("3 rows");
      await press("Control+Home", "End", "Space");
      await page.locator(".cursor [aria-checked=false]").waitFor();
      await press(
        "Home",
        "ArrowRight",
        "ArrowRight",
        "Shift+ArrowDown",
        "Alt+m",
      );
      await keys.type("1.5\n");
      await cell("117.0").nth(1).waitFor();
      await press("Control+z");
      await cell("78.0").nth(1).waitFor();
      await press("Control+y", "Control+c");
      const copied = () =>
        page.evaluate<string>("navigator.clipboard.readText()");
      for (let tries = 0; !/^117.0\s+117.0$/.test(await copied()); tries++) {
        assert.ok(tries < 1000, "The cells never reached the clipboard");
      }
      await press("ArrowDown", "ArrowUp", "Control+v");
      await cell("117.0").nth(2).waitFor();
      await press("Alt+ArrowDown");
      await page.locator("[aria-rowindex='3']", { hasText: "badger" })
        .waitFor();
      await press("Control+s");
      await page.locator("dialog .primary:focus").waitFor();
      await press("Enter");
      await see(/^Saved /);
      const rows = [...(await load(dir.at("racers.prc"))).get("racer_table")];
      const shown = ["racer_kind", "weight", "can_swim"];
      assert.deepEqual(rows.map((r) => shown.map((k) => r.get(k)).join(" ")), [
        "racer_kind_heron 117.0 false",
        "racer_kind_badger 117.0 false",
        "racer_kind_newt 117.0 true",
      ]);
    });
  });

  await t.step("an edit reaches what is selected", async () => {
    using dir = tempDir();
    const row = (name, weight, laps) => ({ name, weight, laps });
    const rows = [
      row("heron", 78, 3),
      row("badger", 112, 2),
      row("newt", 9, 5),
    ];
    dir.write("a.json", JSON.stringify(rows));
    await using editor = await openEditor(browser, dir.path, "a.json");
    const { page, keys, cell, see } = editor;
    await page.getByRole("columnheader", { name: "weight" }).click();
    await page.locator("[aria-rowindex='2']", { hasText: "newt" }).waitFor();
    await cell("112").click();
    await keys.type("1\n");
    await editor.find("newt laps");
    await keys.type("8\n");
    await see("2 unsaved changes");

    await cell("heron").click();
    await keys.press("Control+d");
    await see("4 rows");
    await keys.type("owl\n");
    await cell("owl").waitFor();

    await cell("8").click();
    dir.write("a.json", JSON.stringify([row("ant", 2, 4), ...rows]));
    await cell("ant").waitFor();
    await keys.type("6\n");
    await cell("6").waitFor();
    await editor.save();
    assert.deepEqual(JSON.parse(dir.read("a.json")), [
      row("ant", 2, 4),
      row("heron", 78, 3),
      row("owl", 78, 3),
      row("badger", 1, 2),
      row("newt", 9, 6),
    ]);
  });

  await t.step("a long tree", async (t) => {
    using dir = tempDir();
    const tail = Object.fromEntries(
      [...Array(200).keys()].map((n) => [`k${n}`, n]),
    );
    dir.write("a.json", JSON.stringify({ head: { lap: 1 }, ...tail }));
    await using editor = await openEditor(browser, dir.path, "a.json");
    const { page, keys, cell, click, see } = editor;

    await t.step("Add goes beside a cursor that is out of view", async () => {
      await editor.find("lap");
      await page.evaluate(
        "document.querySelector('.scroller').scrollTop = 9999",
      );
      await cell("199").waitFor();
      await click("Add…");
      await page.getByLabel("Key", { exact: true }).fill("pit");
      await page.getByLabel("Value", { exact: true }).fill("2");
      await click("Add");
      await editor.save();
      assert.deepEqual(JSON.parse(dir.read("a.json")).head, { lap: 1, pit: 2 });
    });

    await t.step(
      "editing goes on after another tab has been busy",
      async () => {
        await editor.find("lap");
        const url = page.url();
        const other = clientOf(
          { url, async [Symbol.asyncDispose]() {} },
          "a.json",
        );
        for (let stamp = 0; stamp < 40; stamp++) {
          other.view = { ...other.view, stamp };
          await other.call("sheet", { range: block() });
        }
        await keys.type("777\n");
        await see(/may have moved/);
        await cell("1").first().click();
        await keys.type("777\n");
        await cell("777").waitFor();
      },
    );
  });

  await t.step("a folder", async (t) => {
    using dir = tempDir();
    dir.write("mod/broken.json", "[1,");
    dir.write("mod/laps.yaml", YAML);
    await using editor = await openEditor(browser, dir.path, "mod");
    const { page, keys, cell, click, see } = editor;

    await t.step("a damaged file says where", async () => {
      await see(/broken\.json:1/);
      await click("laps.yaml");
    });

    await t.step("text stays text", async () => {
      await cell(MARKUP).click();
      await page.locator(".value", { hasText: MARKUP }).waitFor();
      assert.equal(await page.locator("img[src=x]").count(), 0);
    });

    await t.step(
      "an edit outlives a reload, and changes one line",
      async () => {
        await cell("3").dblclick();
        await page.getByLabel("New value").waitFor();
        await keys.type("4\n");
        await see("1 unsaved change");
        await page.reload();
        await cell("4").waitFor();
        await editor.checkAccess();
        await editor.save();
        assert.equal(dir.read("mod/laps.yaml"), YAML.replace("3", "4"));
      },
    );

    await t.step(
      "an outside change is merged, and a conflict shown",
      async () => {
        await editor.find("speed");
        await keys.type("2\n");
        await see("1 unsaved change");
        const theirs = YAML.replace("oval", "ring") + "# Theirs\n";
        dir.write("mod/laps.yaml", theirs);
        await cell("ring").waitFor();
        dir.write("mod/laps.yaml", theirs.replace("1.50", "9.0"));
        await page.getByRole("row", { name: "speed 1.5 9.0 2.0" }).waitFor();
        await click("Keep mine");
        await editor.save();
        assert.equal(dir.read("mod/laps.yaml"), theirs.replace("1.50", "2.0"));
      },
    );
  });
});
