import assert from "node:assert/strict";
import {
  decode,
  encode,
  hash40,
  load,
  merge,
  patch,
  save,
} from "../../../mod.ts";
import { TAGGED_DIFF } from "../../support/game.ts";
import { paramkit, tempDir, textOf, utf8 } from "../../support/mod.ts";

const FLAGS =
  "turn loop move fix_trans fix_rot fix_scale unk_40 unk_80 unk_100 unk_200 unk_400 unk_800 unk_1000 unk_2000"
    .split(" ").map((flag) => `      ${flag}: false\n`).join("");
const motion = (name) =>
  `  # About ${name}
  ${name}:
    game_script: game_${name}
    flags:
${FLAGS}    blend_frames: 6 # Frames
    animations:
      - name: "0x0123456789"
        unk: 0
    scripts:
      - sound_${name}
    extra: ~
`;
const yml = (...names) =>
  `---\nmotion_path: body\nlist:\n${names.map(motion).join("")}`;
const LIST = yml("wait", "run", "jump");

async function read(file, text) {
  const warnings = [];
  const onWarning = (warning) => warnings.push(warning);
  return { root: await decode(utf8(text), { file, onWarning }), warnings };
}
const tree = async (file, text) => (await read(file, text)).root;
const list = () => tree("motion_list.yml", LIST);
const hashes = (...names) => names.map((name) => hash40(name));

Deno.test("the .yml form has the binary's tree, and keeps its text through edits", async () => {
  const root = await list();
  const binary = await decode(await encode(root, { format: "motion-list" }));
  assert.ok(binary.equals(root));
  root.at("list.wait.blend_frames").value = 7;
  root.get("list").delete("run");
  assert.equal(
    textOf(await encode(root)),
    yml("wait", "jump").replace("6 #", "7 #"),
  );
  assert.deepEqual(
    (await tree("a.yml", "motion_path: a\nlist: [1]")).toJSON(),
    { motion_path: "a", list: [1] },
  );
  await assert.rejects(tree("a.yml", LIST.replace("6 #", "256 #")), {
    line: 22,
  });
});

Deno.test("a list with 11 flags is read, and an edit writes 14", async () => {
  const old = LIST.replace(/ +unk_(800|1000|2000):.*\n/g, "");
  const { root, warnings } = await read("motion_list.yml", old);
  assert.match(warnings.join(), /11 of the 14 flags/);
  root.at("list.wait.blend_frames").value = 7;
  assert.equal(textOf(await encode(root)), LIST.replace("6 #", "7 #"));
});

Deno.test("a .motdiff with tags applies, and is written with maps", async () => {
  const { root, warnings } = await read("a.motdiff", TAGGED_DIFF);
  assert.match(warnings.join(), /tags such as !Some/);
  const wait = patch(await list(), root).at("list.wait");
  assert.equal(wait.at("blend_frames").value, 5);
  assert.equal(wait.at("extra.cancel_frame").value, 9);
  assert.deepEqual(
    [...wait.get("scripts")].map((s) => s.value),
    hashes("effect_wait"),
  );
  root.at("altered.wait.blend_frames").value = 1;
  const text = textOf(await encode(root));
  assert.match(text, /1 # One less[^]*- Inserted:[^]*Some:/);
  assert.deepEqual((await read("a.motdiff", text)).warnings, []);
});

Deno.test("amounts add up with a warning, and conflict in a merge", async () => {
  const one = await tree("a.motdiff", TAGGED_DIFF), warnings = [];
  const other = await tree("b.motdiff", TAGGED_DIFF.replace("255", "3"));
  const { conflicts } = merge(await list(), [one, other], {
    onWarning: (text) => warnings.push(text),
  });
  assert.deepEqual([conflicts.length, warnings], [1, []]);
  using dir = tempDir();
  await save(await list(), dir.at("m.bin"), { format: "motion-list" });
  const run = (line) => paramkit(line.split(" "), { cwd: dir.path });
  await run("set m.bin list.wait.blend_frames 8 -o up.motdiff");
  assert.match(
    dir.read("up.motdiff"),
    /^# Numbers are amounts[^]*blend_frames: 2\n/,
  );
  const { stderr } = await run("patch m.bin up.motdiff up.motdiff -o out.bin");
  assert.match(stderr, /becomes 10: a \.motdiff holds amounts to add/);
  assert.equal(
    (await load(dir.at("out.bin"))).at("list.wait.blend_frames").value,
    10,
  );
});

Deno.test("a .motdiff that is wrong, or for another base, says where", async () => {
  const changed = (from, to) =>
    read("a.motdiff", TAGGED_DIFF.replace(from, to));
  await assert.rejects(changed("255", "-1"), { line: 6 });
  await assert.rejects(changed("xlu_end", "xlu_ned"), { line: 18 });
  const { warnings } = await changed("    animations: []\n", "");
  assert.match(warnings[1], /altered\.wait lacks animations/);
  const { root } = await changed("len: 1", "len: 2"), base = await list();
  assert.throws(() => patch(base, root), /outside the base's list of 1/);
  await assert.rejects(encode(base, { format: "motdiff" }), /a whole list/);
});

Deno.test("a motion_patch.yaml sets values, replaces lists and sorts by hash", async () => {
  const changes = await tree(
    "motion_patch.yaml",
    `wait:
  blend_frames: 2
  animations: [{ name: b.nuanmb }]
  extra: { intangible_end_frame: 4 }
run: { rename: dash }
jump: { remove: true }
up: { flags: { move: true } }
`,
  );
  const warnings = [], onWarning = (text) => warnings.push(text);
  const result = patch(await list(), changes, { onWarning }).get("list");
  assert.match(
    warnings.join(),
    /^motion_patch.yaml:7.*no motion at up.*,motion_patch.yaml:6.* is emptied, and stays/,
  );
  assert.equal(result.at("jump.scripts").length, 0);
  assert.deepEqual(
    result.keys(),
    hashes("wait", "dash", "jump", "up").sort((a, b) => a - b),
  );
  assert.deepEqual(
    [
      "wait.blend_frames",
      "wait.game_script",
      "wait.animations[0].name",
      "wait.extra.xlu_end",
      "dash.game_script",
      "up.flags.move",
    ]
      .map((path) => result.at(path).value),
    [2, ...hashes("game_wait", "b.nuanmb"), 4, hash40("game_run"), true],
  );
});
