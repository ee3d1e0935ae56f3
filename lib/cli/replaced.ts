// What is lost when a command writes over a file of the same format.
import type { Change } from "../diff/change.ts";
import { lostEntries } from "../diff/patch/entries.ts";
import { isStoredPatch } from "../diff/patch/file.ts";
import { folderOf } from "../io/atomic.ts";
import { sameBytes } from "../io/bytes.ts";
import { decode, decodedFileOf } from "../io/coding.ts";
import { readLimited, realPath, statOf } from "../io/files.ts";
import { isUnrelated } from "../io/kinship.ts";
import { isPatchName, patchFormatOf } from "../plugin/patch/names.ts";
import { later } from "../startup/later.ts";
import { type Param, ParamError } from "../tree/mod.ts";
import type { Writes } from "./command.ts";
import { isTableFile } from "./input.ts";
import { say, warn } from "./print/terminal.ts";

const loadDiff = later<typeof import("../diff/public.ts")>("diff/public");

/** What a command made its output from. */
export interface Sources extends Pick<Writes, "edit"> {
  /** Its arguments. */
  inputs: readonly string[];
}

const QUIET = { onWarning() {} };

/** Whether a file has a name such as `out`, and so is meant for overwriting. */
function isScratch(file: string): boolean {
  return /^(o|out|output|result|merged|patched|te?mp)(?![a-z])/i
    .test(file.slice(folderOf(file).length));
}

/** Whether an output lies beside an input, so that a glob could have named it. */
function isBesideInput(file: string, inputs: readonly string[]): boolean {
  const folder = (path: string) => realPath(folderOf(path) || ".");
  return inputs.some((input) => folder(input) === folder(file));
}

/** Whether an input changed after an output did, which explains any difference. */
function isOutOfDate(file: string, inputs: readonly string[]): boolean {
  const time = (path: string) => Number(statOf(path)?.mtime ?? 0);
  return inputs.some((input) => time(input) > time(file));
}

function firstAndCount([first, ...more]: string[]): string {
  return (first || "the root") +
    (more.length > 0 ? ` and ${more.length} more` : "");
}

/** A change's place. Its path may not do, as two diffs can name one row differently. */
function positionOf({ route }: Change): string {
  return JSON.stringify(
    route.map((step) => "index" in step ? step.index : step),
  );
}

/** The paths at which `old` is an edit of the input, and `next` is not. */
async function lostEdits(
  old: Param,
  next: Param,
  { inputs: [file], edit }: Sources,
): Promise<string[]> {
  if (!edit || isPatchName(file) || !statOf(file)?.isFile) return [];
  const input = await decode(readLimited(file).bytes, { file, ...QUIET });
  // Another format has other types, which are no edits.
  if (decodedFileOf(input)?.codec !== decodedFileOf(old)?.codec) return [];
  if (isUnrelated(old, input)) return [];
  const { diff } = await loadDiff();
  const again = new Set(diff(input, next, QUIET).map(positionOf));
  const ignore = edit.sets === undefined ? [] : [edit.sets];
  return diff(input, old, { ignore, ...QUIET })
    .filter((change) => !again.has(positionOf(change))).map(({ path }) => path);
}

/** Says what is lost when `next` replaces `old`, unless that is plainly meant. */
async function compare(
  file: string,
  old: Param,
  next: Param,
  sources: Sources,
) {
  const { inputs, edit } = sources;
  const patchFormat = patchFormatOf(file);
  if (patchFormat || (isStoredPatch(old) && isStoredPatch(next))) {
    const lost = lostEntries(old, next, patchFormat);
    if (lost.length === 0) return;
    return warn(
      `${file}: The patch that was there set ${
        firstAndCount(lost)
      }, which the new ` +
        `one does not. To add to a patch, edit it with "paramkit set PATCH PATH VALUE --base GAME"`,
    );
  }
  if (isScratch(file)) return;
  if (isBesideInput(file, inputs) && isUnrelated(old, next)) {
    const { diff } = await loadDiff();
    const gone = diff(old, next, QUIET).filter(({ after }) => !after).map((
      { path },
    ) => path);
    return warn(
      `${file}: The file that is replaced held other parameters` +
        (gone.length > 0 ? `: ${firstAndCount(gone)}` : "") +
        `. To keep them, write to another file. To drop them, delete it first`,
    );
  }
  if (isOutOfDate(file, inputs)) return;
  const lost = await lostEdits(old, next, sources);
  if (lost.length > 0) {
    warn(
      `${file}: It differed from ${inputs[0]} at ${
        firstAndCount(lost)
      }, and that is lost. ` +
        `To keep earlier edits, edit ${file} itself, without -o`,
    );
  } else if (!edit && isTableFile(file)) {
    // An edited sheet cannot be told from an export of other data, so this is no warning.
    const { diff } = await loadDiff();
    const changes = diff(old, next, QUIET).map(({ path }) => path);
    if (changes.length === 0) return;
    say(`Replacing ${file}, which differed at ${firstAndCount(changes)}`);
  }
}

/** Tells the user what is lost when new bytes replace a file. */
export async function tellOfLoss(
  file: string,
  bytes: Uint8Array,
  format: string | undefined,
  sources: Sources,
): Promise<void> {
  try {
    const before = readLimited(file).bytes;
    if (sameBytes(before, bytes)) return;
    const old = await decode(before, { file, ...QUIET });
    const next = await decode(bytes, { file, format, ...QUIET });
    await compare(file, old, next, sources);
  } catch (error) {
    // What cannot be read as parameters is left to the check of formats.
    if (!(error instanceof ParamError)) throw error;
  }
}
