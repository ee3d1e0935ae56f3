// What is lost when a command writes over a file of the same format.
import { lostEntries } from "../diff/patch/entries.ts";
import { isStoredPatch } from "../diff/patch/file.ts";
import { folderOf } from "../io/atomic.ts";
import { sameBytes } from "../io/bytes.ts";
import { decode } from "../io/coding.ts";
import { readLimited, realPath } from "../io/files.ts";
import { isUnrelated } from "../io/kinship.ts";
import { patchFormatOf } from "../plugin/patch/names.ts";
import { ParamError } from "../tree/mod.ts";

const SCRATCH = /^(o|out|output|result|merged|patched|te?mp)(?![a-z])/i;

/**
 * Whether an output may be an input that was named as the output by mistake, as a
 * glob can do. A file in another folder, or with a name such as `out`, is taken to
 * be meant for overwriting.
 */
function mayBeInput(file: string, inputs: readonly string[]): boolean {
  const folder = (path: string) => realPath(folderOf(path) || ".");
  return !SCRATCH.test(file.slice(folderOf(file).length)) &&
    inputs.some((input) => folder(input) === folder(file));
}

/** The warning for new bytes that drop a patch's entries, or hold other parameters. */
export async function replacementWarning(
  file: string,
  bytes: Uint8Array,
  format: string | undefined,
  inputs: readonly string[],
): Promise<string | undefined> {
  try {
    const before = readLimited(file).bytes;
    if (sameBytes(before, bytes)) return undefined;
    const old = await decode(before, { file, onWarning() {} });
    const next = await decode(bytes, { file, format, onWarning() {} });
    const patchFormat = patchFormatOf(file);
    if (patchFormat || (isStoredPatch(old) && isStoredPatch(next))) {
      const [first, ...more] = lostEntries(old, next, patchFormat);
      return first === undefined
        ? undefined
        : `${file}: The patch that was there set ${first}` +
          `${
            more.length > 0 ? ` and ${more.length} more` : ""
          }, which the new ` +
          `one does not. To add to a patch, edit it with "paramkit set PATCH PATH VALUE --base GAME"`;
    }
    if (mayBeInput(file, inputs) && isUnrelated(old, next)) {
      return `${file}: The file that is replaced held other parameters`;
    }
  } catch (error) {
    // What cannot be read as parameters is left to the check of formats.
    if (!(error instanceof ParamError)) throw error;
  }
}
