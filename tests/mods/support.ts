// Folders in memory, and a small motion list.
import assert from "node:assert/strict";
import { utf8 } from "../support/mod.ts";

export function folder(label, files) {
  const read = (name) =>
    typeof files[name] === "string" ? utf8(files[name]) : files[name].slice();
  return { label, names: new Set(Object.keys(files).sort()), read };
}

export function listener() {
  const said = [];
  const onWarning = (text) => void said.push(text);
  return { said, onWarning, onError: (error) => assert.fail(error) };
}

const FLAGS =
  "turn loop move fix_trans fix_rot fix_scale unk_40 unk_80 unk_100 unk_200 unk_400 unk_800 unk_1000 unk_2000"
    .split(" ").map((flag) => `${flag}: false`).join();
export const yml = (frames) =>
  `motion_path: body\nlist:\n  wait: {game_script: game_wait, flags: {${FLAGS}}, blend_frames: ${frames}, animations: [], scripts: [], extra: ~}\n`;
