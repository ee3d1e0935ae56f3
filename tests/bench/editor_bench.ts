import { launch } from "../browser/chromium.ts";
import { runEditor } from "../editor/command.ts";
import { corpus } from "../support/corpus.ts";
import { type Benchmark, median, type Row } from "./harness.ts";

const FILES = [
  ["fighter_param_wubor_2021.prc", "fighter_param (94 rows of 369 columns)"],
  ["edge_swingblend.prc", "a file of 312,547 nodes"],
];
const ROUNDS = 3;

/** Scrolls down and across for 120 frames, and gives the time of each. */
const SCROLL = `(async () => {
  const scroller = document.querySelector(".scroller");
  const times = [];
  let last = await new Promise(requestAnimationFrame);
  while (times.length < 120) {
    const room = scroller.scrollHeight - scroller.clientHeight;
    scroller.scrollBy(60, Math.min(room / 120, 60));
    const now = await new Promise(requestAnimationFrame);
    times.push(now - last);
    last = now;
  }
  if (scroller.scrollTop < 1000) throw new Error("It did not scroll");
  return times;
})()`;

export default [{
  name: "editor",
  async run() {
    await using browser = await launch();
    const rows: Row[] = [];
    for (const [file, name] of FILES) {
      const [views, frames] = [[], []] as number[][];
      for (let round = 0; round < ROUNDS; round++) {
        const page = await browser.newPage();
        const start = performance.now();
        await using editor = await runEditor(
          corpus("prc"),
          ...[file, "--read-only", "--labels", "ParamLabels.csv"],
        );
        await page.goto(editor.url);
        await page.locator("[role=gridcell]").first().waitFor();
        views.push(performance.now() - start);
        frames.push(...await page.evaluate<number[]>(SCROLL));
        await page.close();
      }
      rows.push({
        job: `\`paramkit edit\` of ${name}, from the command to the first view`,
        unit: "ms",
        ours: median(views),
        ceiling: { must: 2000, goal: 1000 },
      }, {
        job: "a frame while scrolling it, 95th percentile",
        unit: "ms",
        ours: frames.sort((a, b) => a - b)[Math.floor(frames.length * 0.95)],
        ceiling: { must: 50, goal: 20 },
      });
    }
    return rows;
  },
}] satisfies Benchmark[];
