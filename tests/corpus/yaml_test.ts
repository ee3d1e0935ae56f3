import assert from "node:assert/strict";
import { decode, encode, load, Param } from "../../mod.ts";
import { corpus } from "../support/corpus.ts";
import { suiteCases, touch } from "../support/formats.ts";

const options = { format: "yaml", onWarning() {} };
const cases = suiteCases("yaml");

/** JSON has no times, so case RZT7 lists these as text. They are read as times. */
const MOMENTS = {
  __proto__: null,
  "2001-11-23 15:01:42 -5": "2001-11-23T20:01:42Z",
  "2001-11-23 15:02:31 -5": "2001-11-23T20:02:31Z",
  "2001-11-23 15:03:17 -5": "2001-11-23T20:03:17Z",
};

/** The suite gives one JSON text for each document, each starting a line. */
function documentsOf(json) {
  const found = [];
  let pending = "";
  for (const line of json.split("\n")) {
    try {
      found.push(
        JSON.parse(
          pending += line,
          (_, value) =>
            typeof value === "string" ? MOMENTS[value] ?? value : value,
        ),
      );
      pending = "";
    } catch { /* The text goes on. */ }
  }
  return found.length > 1 ? found : found[0] ?? null;
}

/** The lists, structs and scalars that the suite's events describe. */
function shapeOfEvents(events) {
  const open = [[]], anchors = new Map();
  for (const line of events.split("\n")) {
    if (/^-(MAP|SEQ)/.test(line)) open.pop();
    if (!/^(\+MAP|\+SEQ|=)/.test(line)) continue;
    const node = line.startsWith("=ALI")
      ? anchors.get(line.slice(6))
      : line[0] === "="
      ? 0
      : line[1] === "M"
      ? ["struct"]
      : ["list"];
    anchors.set(/^\S+ (?:\S\S )?&(\S+)/.exec(line)?.[1], node);
    open.at(-1).push(node);
    if (line[0] === "+") open.push(node);
  }
  const values = (node) =>
    node && node.filter((_, i) => node[0] === "list" || i % 2 === 0)
      .map((one, i) => i ? values(one) : one);
  return values(open[0].length > 1 ? ["list", ...open[0]] : open[0][0] ?? 0);
}
const shapeOf = (node) =>
  /list|struct/.test(node.type) ? [node.type, ...[...node].map(shapeOf)] : 0;

Deno.test("each case of the YAML suite is read rightly or refused", async () => {
  const wrong = [];
  for (const one of cases) {
    try {
      const reading = decode(one.bytes, options);
      if (!one.valid) {
        await assert.rejects(reading, { name: "FormatError" });
        continue;
      }
      const root = await reading;
      assert.deepEqual(shapeOf(root), shapeOfEvents(one.events));
      if (typeof one.json !== "string") continue;
      const json = await encode(root, { ...options, format: "json" });
      assert.deepEqual(
        JSON.parse(new TextDecoder().decode(json)),
        documentsOf(one.json),
      );
    } catch (error) {
      wrong.push(`${one.id}: ${error.message}`);
    }
  }
  assert.ok(cases.length > 400);
  assert.deepEqual(wrong, []);
});

Deno.test("each value in the YAML suite can be replaced or removed", async () => {
  const wrong = [];
  const nodesOf = (node) =>
    /list|struct/.test(node.type)
      ? [...node].flatMap((one) => [one, ...nodesOf(one)])
      : [];
  for (const one of cases.filter(({ valid }) => valid)) {
    const count = nodesOf(await decode(one.bytes, options)).length;
    for (let i = 0; i < count; i++) {
      for (const value of ["a: b", { k: [1, "x\ny\n"] }, undefined]) {
        const root = await decode(one.bytes, options),
          node = nodesOf(root)[i];
        const { parent } = node,
          [key] = parent.entries().find(([, n]) => n === node);
        if (new Set(parent.entries().map(([k]) => k)).size < parent.length) {
          continue;
        }
        if (value === undefined) parent.delete(key);
        else parent.set(key, Param.from(value));
        let follows = false;
        const onWarning = (warning) =>
          follows ||= /anchored|One document/.test(warning.message ?? warning);
        try {
          const back = await decode(
            await encode(root, { ...options, onWarning }),
            options,
          );
          assert.ok(follows || back.equals(root));
        } catch (error) {
          if (/needs the anchor/.test(error.message)) continue;
          // These anchors are used as keys, which an edit must not rename.
          if (one.id === "26DV" && /top[34]\.scalar/.test(error.message)) {
            continue;
          }
          wrong.push(
            `${one.id} ${key} ${JSON.stringify(value)}: ${error.message}`,
          );
        }
      }
    }
  }
  assert.deepEqual(wrong, []);
});

Deno.test("real YAML files load in silence and are rewritten byte for byte", async () => {
  for (const { name } of Deno.readDirSync(corpus("formats", "yaml"))) {
    const file = corpus("formats", "yaml", name);
    const strict = { format: "yaml", onWarning: assert.fail };
    const root = await load(file, strict), bytes = Deno.readFileSync(file);
    assert.deepEqual(await encode(root, strict), bytes, name);
    touch(root);
    assert.deepEqual(await encode(root, strict), bytes, name);
  }
});
