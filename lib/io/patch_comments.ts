import { isPatchName } from "../plugin/patch/names.ts";
import { ParamError } from "../tree/mod.ts";
import { files, statOf } from "./files.ts";

/** The first line of a comment in XML, or of one that starts a line in JSON. */
const COMMENT = /<!--.*?(?:-->|$)|^[ \t]*\/[/*].*/gm;

/** The comments in a patch's text, each by its first line. */
export function commentsIn(bytes: Uint8Array): string[] {
  return new TextDecoder().decode(bytes).match(COMMENT) ?? [];
}

/** The comments of the patch at a path, if there is one that may be read. */
export function commentsAt(path: string): string[] {
  try {
    return isPatchName(path) && statOf(path)?.isFile
      ? commentsIn(files().read(path).bytes)
      : [];
  } catch (error) {
    const isRefusal = error instanceof ParamError ||
      error instanceof Deno.errors.NotCapable;
    if (!isRefusal) throw error;
    return [];
  }
}
