// `get` is the command that shell loops call, and it reads one file. If that is
// plainly in a common format, the other built-in plugins need not be loaded.
import type { Plugin } from "../plugin/plugin.ts";

/** Enough of a file for a codec's `detect`. */
const HEAD = 512;

function headOf(file: string): Uint8Array | undefined {
  try {
    // Reading a pipe here would take its bytes from the command.
    if (!Deno.statSync(file).isFile) return undefined;
    using opened = Deno.openSync(file);
    const head = new Uint8Array(HEAD);
    return head.subarray(0, opened.readSync(head) ?? 0);
  } catch {
    return undefined; // The command itself says what is wrong.
  }
}

/** The file of a `get` that has no flag which could call for another plugin. */
export function fileOfPlainGet(words: readonly string[]): string | undefined {
  const [command, file] = words;
  const isPlain = command === "get" &&
    words.every((word) => /^(?!-)|^--(json|labels)(=|$)/.test(word));
  return isPlain && !file?.startsWith("-") ? file : undefined;
}

/** Whether both a file's extension and its content are of one of some plugins' formats. */
export function canRead(plugins: readonly Plugin[], file: string): boolean {
  const head = headOf(file);
  return head !== undefined &&
    plugins.flatMap(({ codecs = [] }) => codecs).some((codec) =>
      codec.extensions.some((end) => file.endsWith(end)) && codec.detect?.(head)
    );
}
