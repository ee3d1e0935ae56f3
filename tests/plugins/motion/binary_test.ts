import assert from "node:assert/strict";
import { decode, encode, hash40 } from "../../../mod.ts";

const hex = (...parts) => Uint8Array.fromHex(parts.join("").replace(/ /g, ""));
const hash = (name) =>
  new Uint8Array(BigUint64Array.of(BigInt(hash40(name))).buffer).toHex();
const start = [hash("motion"), hash("body"), "01000000 00000000", hash("wait")];
const LIST = hex(
  ...start,
  hash("game_wait"),
  "0220 06 01 0c000000",
  hash("a.nuanmb"),
  "04 000000",
  hash("sound_wait"),
  "01 02 55 01",
);

Deno.test("a motion's fields are read from their bytes", async () => {
  const wait = (await decode(LIST)).at("list.wait");
  const set = wait.get("flags").entries().filter(([, flag]) => flag.value);
  assert.deepEqual(set.map(([name]) => name), ["loop", "unk_2000"]);
  assert.equal(wait.at("blend_frames").value, 6);
  assert.equal(wait.at("animations[0].unk").value, 4);
  assert.equal(wait.at("scripts[0]").value, hash40("sound_wait"));
  assert.deepEqual(wait.get("extra").toJSON(), {
    xlu_start: 1,
    xlu_end: 2,
    cancel_frame: 85,
    no_stop_intp: true,
  });
});

Deno.test("what the tree could not hold is refused with its offset", async () => {
  for (
    const [at, offset] of [[15, 8], [41, 40], [43, 43], [44, 44], [58, 57], [
      71,
      71,
    ]]
  ) {
    await assert.rejects(decode(LIST.with(at, 0xc1)), { offset });
  }
  await assert.rejects(decode(Uint8Array.of(...LIST, 0)), { offset: 72 });
  await assert.rejects(decode(LIST.subarray(0, 36)), { offset: 32 });
});

Deno.test("the last padding stays as it was, there or not", async () => {
  for (const padding of ["", "000000"]) {
    const bytes = hex(
      ...start,
      hash(""),
      "0000 06 01 00000000",
      hash("a"),
      "04",
      padding,
    );
    const root = await decode(bytes);
    root.at("list.wait.blend_frames").value = 7;
    assert.deepEqual(await encode(root), bytes.with(42, 7));
  }
});

Deno.test("a tree that is no motion list is not written as one", async () => {
  const root = await decode(LIST);
  root.at("list.wait").delete("scripts");
  await assert.rejects(encode(root), /lacks scripts/);
  await assert.rejects(
    encode({ a: 1 }, { format: "motion-list" }),
    /motion_path/,
  );
  await assert.rejects(
    decode(hex("0102"), { file: "a.bin" }),
    /Cannot tell the format/,
  );
});
