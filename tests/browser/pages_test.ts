import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { Param } from "../../mod.ts";
import { historyHtml } from "../../lib/pages/history.ts";
import { paramkit, tempDir } from "../support/mod.ts";
import { launch, type Page } from "./chromium.ts";

/** Text that would show itself if any of it were taken for markup. */
const MARKUP =
  `</title></script><img src=x onerror="document.title='ran'">&amp;'"`;

Deno.test(
  { name: "the pages", sanitizeOps: false, sanitizeResources: false },
  async (t) => {
    using dir = tempDir();
    await using browser = await launch();

    const page = await browser.newPage({ offline: true });

    /** Opens a page, which must load nothing else and raise no error. */
    async function visit(file: string, check: (page: Page) => Promise<void>) {
      await page.goto("about:blank");
      page.removeAllListeners();
      const url = pathToFileURL(dir.at(file)).href;
      const events: string[] = [];
      page.on("request", (request) => events.push(request.url()));
      page.on("console", (message) => events.push(message.text()));
      page.on("pageerror", (error) => events.push(error.message));
      await page.goto(url);
      await check(page);
      assert.equal(await page.locator("img").count(), 0);
      assert.deepEqual(events, [url]);
    }

    async function diffPage(a: object, b: object) {
      dir.write("a.json", JSON.stringify(a));
      dir.write("b.json", JSON.stringify(b));
      const run = await paramkit([
        "diff",
        "a.json",
        "b.json",
        "--html",
        "diff.html",
      ], { cwd: dir.path });
      assert.equal(run.code, 0, run.stderr);
      return "diff.html";
    }

    function historyPage(values: unknown[], text = "Tune") {
      dir.write(
        "log.html",
        historyHtml(
          text,
          text,
          values.map((value, at) => ({
            id: at + 1,
            message: text,
            timestamp: Temporal.Instant.fromEpochMilliseconds(at ** 3 * 864e5),
            value: value === undefined ? undefined : Param.from(value),
          })),
        ),
      );
      return "log.html";
    }

    const dots = (page: Page) =>
      page.locator("circle:visible").evaluateAll((all) =>
        all.map((dot) =>
          ["cx", "cy"].map((name) => Number(dot.getAttribute(name)))
        )
      );

    await t.step(
      "a comparison plots each reform, and can be searched",
      async () => {
        const year = { type: "int", validators: { range: { min: 1, max: 3 } } };
        const record = (title: string) => (
          { title, type: "float", value: [{ year: 1, value: 1 }] }
        );
        const params = {
          a: record(MARKUP),
          b: record("Child credit"),
          c: record("Same"),
        };
        dir.write(
          "law.json",
          JSON.stringify({ schema: { labels: { year } }, ...params }),
        );
        dir.write("one.json", '{"a": [{"year": 2, "value": 5}]}');
        dir.write("two.json", '{"a": 2, "b": 3}');
        const line =
          "compare law.json one.json two.json --extend year --html c.html";
        const run = await paramkit(line.split(" "), { cwd: dir.path });
        assert.equal(run.code, 0, run.stderr);
        await visit("c.html", async (page) => {
          const shown = () =>
            page.locator("article:visible h3").allTextContents();
          assert.deepEqual(await shown(), [`${MARKUP} a`, "Child credit b"]);
          assert.deepEqual(
            await page.locator("#a .c1 title").allTextContents(),
            ["one 1: 1", "one 2: 5", "one 3: 5"],
          );
          assert.deepEqual(
            await page.locator("#a tr:last-child td").allTextContents(),
            ["2-3", "", "1", "5", "2"],
          );
          await page.fill("input", "CREDIT child");
          assert.deepEqual(await shown(), ["Child credit b"]);
          assert.equal(await page.textContent("output"), "1 of 2");
        });
      },
    );

    await t.step(
      "each match of a wildcard has a line and a column",
      async () => {
        const names = [..."abcdefgh"];
        for (const order of [names, names.toReversed().slice(1)]) {
          const qubits = order.map((name) => ({
            name,
            t1: 10 * names.indexOf(name) + order.length,
          }));
          dir.write("lab.json", JSON.stringify({ qubits }));
          await paramkit(["commit", "lab.db", "lab.json", "-m", "Tune"], {
            cwd: dir.path,
          });
        }
        await paramkit(["log", "lab.db", "qubits[*].t1", "--html", "t1.html"], {
          cwd: dir.path,
        });
        await page.goto(pathToFileURL(dir.at("t1.html")).href);
        const paths = names.map((name) => `qubits[name=${name}].t1`);
        assert.deepEqual(
          (await page.locator("th").allTextContents()).slice(2, -1),
          paths,
        );
        assert.deepEqual(
          (await page.locator("tbody tr:first-child td").allTextContents())
            .slice(2, -1),
          ["7", "17", "27", "37", "47", "57", "67", "absent"],
        );
        const colours = await page.locator(".by-commit .line").evaluateAll((
          all,
        ) =>
          all.map((line) =>
            line.ownerDocument.defaultView!.getComputedStyle(line).color
          )
        );
        assert.equal(new Set(colours).size, 8);
      },
    );

    await t.step("a diff folds and filters", async () => {
      const file = await diffPage(
        {
          racers: [{ name: "heron", weight: 78, jumps: 3 }, {
            name: "newt",
            weight: 64,
          }],
          laps: 3,
        },
        {
          racers: [{ name: "heron", weight: 80, jumps: 4 }, {
            name: "newt",
            weight: 60,
          }, { name: "owl", gear: ["hat"] }],
        },
      );
      await visit(file, async (page) => {
        const shown = () =>
          page.locator(".change:visible").evaluateAll((all) =>
            all.map((row) => row.title)
          );
        assert.equal((await shown()).length, 5);
        await page.locator("summary", { hasText: "[name=heron]" }).click();
        assert.equal((await shown()).length, 3);
        await page.getByText("Collapse all").click();
        assert.deepEqual(await shown(), ["laps"]);
        await page.getByLabel("Filter").fill("HERON weight");
        assert.deepEqual(await shown(), ["racers[name=heron].weight"]);
        assert.equal(
          await page.getByRole("status").innerText(),
          "Showing 1 of 5",
        );
        await page.getByLabel("Filter").fill("");
        await page.getByText("Expand all").click();
        await page.getByLabel("changed").uncheck();
        assert.deepEqual(await shown(), ["racers[name=owl]", "laps"]);
        await page.locator("ins", { hasText: "owl" }).click();
        assert.match(
          await page.locator("pre").innerText(),
          /gear: list\n {2}\[0\]: str "hat"/,
        );
      });
    });

    await t.step("users' text in a diff stays text", async () => {
      const file = await diffPage(
        { [MARKUP]: [{ name: MARKUP, x: "a" }] },
        { [MARKUP]: [{ name: MARKUP, x: MARKUP, more: { [MARKUP]: MARKUP } }] },
      );
      await visit(file, async (page) => {
        assert.equal(await page.title(), "a.json → b.json");
        assert.equal(
          await page.locator("ins").first().innerText(),
          JSON.stringify(MARKUP),
        );
        assert.equal(await page.locator("script").count(), 1);
      });
    });

    await t.step(
      "a history is plotted by commit or by time, with gaps",
      async () => {
        await visit(historyPage([10, 30, undefined, 20]), async (page) => {
          const [a, b, c, ...rest] = await dots(page);
          assert.deepEqual(rest, []);
          assert.ok(Math.abs((c[0] - a[0]) / (b[0] - a[0]) - 3) < 0.01);
          assert.ok(b[1] < a[1] && Math.abs(c[1] - (a[1] + b[1]) / 2) < 0.2);
          await page.getByLabel("By time").check();
          const [d, e, f] = await dots(page);
          assert.ok(Math.abs((f[0] - d[0]) / (e[0] - d[0]) - 27) < 0.2);
          assert.deepEqual(
            await page.locator("td:nth-child(3)").allInnerTexts(),
            ["20", "absent", "30", "10"],
          );
        });
      },
    );

    await t.step("any value can be plotted", async () => {
      const cases: [unknown[], number][] = [
        [[5], 1],
        [[0.1 + 0.2, 0.3], 2],
        [[-1.7e308, NaN, 1.7e308, Infinity], 2],
        [[5e-324, 0], 2],
        [[true, false, true], 3],
        [[Param.quantity(5, "GHz"), Param.quantity(6, "GHz")], 2],
        [[{ x: 1, y: 2, same: 0 }, { x: 3, y: 4, same: 0 }], 4],
        [[undefined], 0],
        [[], 0],
      ];
      for (const [values, count] of cases) {
        await visit(historyPage(values), async (page) => {
          const found = await dots(page);
          assert.equal(found.length, count);
          assert.ok(
            found.every(([x, y]) => x > 0 && x < 1100 && y > 0 && y < 360),
          );
        });
      }
    });

    await t.step("users' text in a history stays text", async () => {
      for (
        const values of [[MARKUP, "b"], [{
          [MARKUP]: Param.quantity(1, MARKUP),
        }]]
      ) {
        await visit(historyPage(values, MARKUP), async (page) => {
          assert.equal(await page.title(), MARKUP);
          assert.equal(await page.locator("td").last().innerText(), MARKUP);
        });
      }
    });
  },
);
