// When branches have two common ancestors, git first merges those to make a base.
// It ignores a failure there and takes our file as that base, which drops one side.
// `merge.NAME.recursive` keeps the driver out of that inner merge. This is for a
// repository that lacks the setting.
import { sameBytes } from "../../io/bytes.ts";
import { files, readLimited, statOf } from "../../io/files.ts";
import { warn } from "../print/terminal.ts";
import { askGit, askGitLines } from "./ask.ts";

/** What a failed inner merge leaves. It equals neither side, so git must call again. */
const NO_BASE = new TextEncoder().encode(
  "paramkit could not merge the common ancestors of this file\n",
);

/** Whether a version is what a failed inner merge left. */
export function isNoBase(file: string): boolean {
  return statOf(file)?.size === NO_BASE.length &&
    sameBytes(readLimited(file).bytes, NO_BASE);
}

/** Whether the sides are a path's versions in several ancestors of git's merge. */
function areAncestors(path: string, sides: string[]): boolean {
  const heads = Object.keys(Deno.env.toObject())
    .flatMap((name) => /^GITHEAD_([\da-f]+)$/.exec(name)?.[1] ?? []);
  const bases = askGitLines("merge-base", "--all", "HEAD", ...heads);
  if (bases.length < 2) return false;
  const known = bases.flatMap((id) =>
    askGitLines("rev-parse", `${id}:${path}`)
  );
  const ids = askGitLines("hash-object", "--no-filters", "--", ...sides);
  return ids.length > 0 && ids.every((id) => known.includes(id));
}

/** After a merge has failed, makes sure that git cannot take `out` for a base. */
export function guardFailedMerge(
  path: string,
  [base, ...sides]: string[],
  out: string,
): void {
  const driver = askGitLines("check-attr", "merge", "--", path)[0]?.split(": ")
    .at(-1);
  const isSet = (name: string) => askGit("config", `merge.${driver}.${name}`);
  if (!driver || !isSet("driver") || isSet("recursive")) return;
  warn(
    "git can drop one side of a criss-cross merge until you run " +
      `"git config merge.${driver}.recursive binary"`,
  );
  if (!isNoBase(base) && areAncestors(path, sides)) files().write(out, NO_BASE);
}
