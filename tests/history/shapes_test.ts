import { Param } from "../../mod.ts";
import { NO_CLASSES } from "../../lib/history/history.ts";
import { randomInts } from "../faults/mutate.ts";
import { assertSame, memoryHistory, pending } from "./support.ts";

const random = randomInts(1);
const pick = <T>(...choices: T[]) => choices[random(choices.length)];

/** About `size` values, in containers and texts on both sides of every cut. */
function shape(size: number): unknown {
  if (size < 2 || random(8) === 0) {
    const text = "x".repeat(random(random(9) ? 9 : 3000));
    return pick<unknown>(
      random(3),
      random(1e9) + 0.5,
      text,
      null,
      [],
      7n ** BigInt(random(200)),
    );
  }
  const length = 1 + random(Math.min(size, pick(3, 8, 40, 2000)));
  const items = Array.from({ length }, () => shape(size / length - 1));
  const key = (at: number) => "k".repeat(random(50) ? 1 : random(900)) + at;
  return random(2)
    ? items
    : Object.fromEntries(items.map((item, at) => [key(at), item]));
}

function edit(root: Param) {
  let node = root;
  while (/list|struct/.test(node.type) && node.length > 0 && random(5)) {
    node = [...node][random(node.length)];
  }
  const fresh = Param.from(shape(50));
  if (node.type === "list") node.insert(random(node.length + 1), fresh);
  else if (node.type === "struct") {
    node.add("new", fresh, random(node.length + 1));
  } else if (random(2)) node.remove();
  else node.become(fresh);
}

Deno.test("trees of every shape come back through edits and new connections", async () => {
  for (let run = 0; run < 25; run++) {
    const { reopen } = memoryHistory();
    let [history, tree] = [reopen(), Param.from([shape(2000)])];
    for (let id = 1; id <= 4; id++) {
      await history.append([history.prepare(pending(tree))], undefined);
      const next = reopen();
      const load = async () => (await next.load(id, NO_CLASSES))!.tree;
      assertSame(await load(), tree);
      if (random(2)) [history, tree] = [next, await load()];
      for (let left = random(3); left >= 0; left--) edit(tree);
    }
  }
});
