import type { MergeOptions } from "../../diff/merge/merge.ts";
import { applyMods, type Combined, mergeMods } from "../../mods/combine.ts";
import { forgottenGame } from "../../mods/strays.ts";
import { commentedSides } from "../comments/find.ts";
import { withComments } from "../comments/keep.ts";
import { conflictJson, conflictLines } from "../print/conflicts.ts";
import type { SharedFlags } from "../flags/shared.ts";
import { notePassedOver } from "../folder.ts";
import { printJson } from "../print/json_output.ts";
import {
  complain,
  counted,
  paint,
  printLines,
  say,
  warn,
} from "../print/terminal.ts";
import { openFolders, runJob, writeFolder } from "./folders.ts";

async function write(out: string, { made, passedOver }: Combined) {
  await writeFolder(out, made);
  notePassedOver(passedOver, "Such a file describes one mod");
  say(`Wrote ${counted(made.length, "file")} to ${out}`);
}

/** Runs `patch` on a game's folder and those of mods. */
export async function runFolderPatch(
  args: string[],
  flags: SharedFlags & { out: string; force?: boolean },
): Promise<void> {
  const [game, ...mods] = await openFolders(args, flags);
  const { force } = flags;
  await write(
    flags.out,
    await runJob(
      flags,
      (options) => applyMods(game, mods, { ...options, force }),
    ),
  );
}

/** Runs `merge` on a game's folder and those of mods. Without `out`, nothing is written. */
export async function runFolderMerge(
  args: string[],
  flags: SharedFlags & MergeOptions & { out?: string },
): Promise<number> {
  const { out, prefer, ignoreTypes, key } = flags;
  const [game, ...mods] = await openFolders(args, flags);
  const result = await runJob(
    flags,
    (options) =>
      mergeMods(game, mods, {
        ...options,
        prefer,
        ignoreTypes,
        key,
        finish: (tree, base, sides, file) =>
          withComments(tree, base, commentedSides(base, sides), {
            file,
            prefer,
            onWarning: options.onWarning,
          }),
      }),
  );
  const { clashes, ifInstalled } = result;
  // The merged folder has no such clash, so only a dry run warns of one.
  for (const text of ifInstalled) (out === undefined ? warn : say)(text);
  const isSettled = clashes.length === 0 || prefer !== undefined;
  if (isSettled && out !== undefined) await write(out, result);
  const all = clashes.flatMap(({ name, sides, conflicts }) =>
    conflicts.length > 0
      ? conflicts.map((one) => ({
        json: { file: name, ...conflictJson(one, sides) } as object,
        lines: conflictLines(one, sides, name),
      }))
      : [{
        json: { file: name, sides: sides.map((file) => ({ file })) },
        lines: [
          `${paint("red", "conflict")}  ${name}  (the whole file)`,
          ...sides.map((side) => `  ${side}`),
        ],
      }]
  );
  if (flags.json) {
    const conflicts = all.map(({ json }) => json);
    printJson({
      written: isSettled && out !== undefined,
      conflicts,
      ...ifInstalled.length > 0 && { ifInstalled },
    });
  } else printLines(all.flatMap(({ lines }) => lines));
  const count = `${counted(all.length, "conflict")} in ${
    counted(clashes.length, "file")
  }`;
  if (!isSettled) {
    complain(
      `Cannot merge the mods: ${count}, so nothing was written. ` +
        (forgottenGame(game) ??
          "Change a mod, or use --prefer first or --prefer last"),
    );
    return 1;
  }
  if (all.length > 0) say(`Settled ${count} for the ${prefer} side`);
  else if (out === undefined) {
    say(
      ifInstalled.length > 0
        ? "No conflicts in a merge, but the mods clash when installed together"
        : "No conflicts",
    );
  }
  return 0;
}
