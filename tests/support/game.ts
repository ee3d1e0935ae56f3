// Motion lists and game text for tests.
import * as fc from "fast-check";
import { encode, Param } from "../../mod.ts";
import { seeded } from "./trees.ts";

const NAMES = [
  "wait",
  "run",
  "jump_f",
  "throw_hi",
  "game_wait",
  "0x0123456789",
];
const FLAGS = "turn loop move fix_trans fix_rot fix_scale unk_40 unk_80 " +
  "unk_100 unk_200 unk_400 unk_800 unk_1000 unk_2000";

const record = (fields) =>
  fc.record(fields, { noNullPrototype: true }).map((one) => Param.struct(one));
const list = (item, maxLength) =>
  fc.array<Param>(item, { maxLength }).map((items) => Param.list(items));
const name = fc.constantFrom(...NAMES);
const hash = name.map((text) => Param.hash(text));
const byte = fc.nat(255).map((n) => Param.u8(n));

export const motion = record({
  game_script: hash,
  flags: record(
    Object.fromEntries(FLAGS.split(" ").map((flag) => [flag, fc.boolean()])),
  ),
  blend_frames: byte,
  animations: list(record({ name: hash, unk: byte }), 3),
  scripts: list(hash, 4),
  extra: fc.option(
    record({
      xlu_start: byte,
      xlu_end: byte,
      cancel_frame: byte,
      no_stop_intp: fc.boolean(),
    }),
    { freq: 3 },
  ),
});

export const motionList = record({
  motion_path: hash,
  list: fc.uniqueArray(fc.tuple(hash, motion), {
    selector: ([key]) => key.value,
    maxLength: 3,
  }).map((pairs) => Param.struct(pairs.map(([key, one]) => [key.value, one]))),
});

/** Words and control tags, as the tree spells them. */
export const gameText = fc.array(
  fc.constantFrom(
    ..."Go|é|勝|😀| |\r\n|\n|<&>|\ue000|{0.2:4b00}|{1.0:000000cd}|{0.3:00d8ffff}|{/0.2}"
      .split("|"),
  ),
  { maxLength: 5 },
).map((pieces) => pieces.join(""));

export const gameTexts = fc.dictionary(
  fc.stringMatching(/^nam_[a-z\d]{1,8}$/),
  gameText,
  { maxKeys: 4, noNullPrototype: true },
).map((texts) => Param.struct(texts));

/** A .motdiff in yamlist's spelling. */
export const TAGGED_DIFF = `motion_path: null
altered:
  wait:
    flags:
      loop: true
    blend_frames: 255 # One less
    animations: []
    scripts:
    - !Inserted
      index: 0
      changes:
      - effect_wait
    - !Removed
      index: 0
      len: 1
    extra: !Some
      xlu_start: 0
      xlu_end: 0
      cancel_frame: 9
removed: []
`;

/** A file of each format, for `checkCodec`. */
export async function gameSamples() {
  const lists = motionList.filter((root) => root.get("list").length === 1);
  const [list] = fc.sample(lists, seeded(1));
  const texts = { nam_a: "Go{0.2:4b00}!", nam_b: "Two\r\nlines" };
  const sample = async (tree, format) => ({
    sample: await encode(tree, { format }),
  });
  return {
    "motion-list": await sample(list, "motion-list"),
    "motion-yaml": await sample(list, "motion-yaml"),
    motdiff: await sample({ altered: {}, removed: ["run"] }, "motdiff"),
    msbt: await sample(texts, "msbt"),
    xmsbt: await sample(texts, "xmsbt"),
  };
}
