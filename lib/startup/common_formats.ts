// A file that is plainly in a common format needs only that format's plugin.
import { readHead } from "../io/bytes.ts";
import type { Plugin } from "../plugin/plugin.ts";
import { use } from "../plugin/registry.ts";

/** For each file extension, a function that imports its plugin. */
export type CommonFormats = Record<string, () => Promise<{ default: Plugin }>>;

/** Enough of a file for a codec's `detect`. */
const HEAD = 512;

/** An argument of `get`, or a flag that cannot call for another plugin. */
const PLAIN_WORD = /^(?!-)|^--(json|labels)(=|$)/;

/**
 * Registers the plugin for a file's extension, and says whether that is enough.
 * To read the file, give its `bytes`, which must be of that format too.
 */
export async function useCommonFormat(
  common: CommonFormats,
  file: string,
  bytes?: Uint8Array,
): Promise<boolean> {
  const isOfFile = (extension: string) => file.endsWith(extension);
  const extension = Object.keys(common).find(isOfFile);
  if (extension === undefined) return false;
  const plugin = (await common[extension]()).default;
  const isEnough = !bytes ||
    plugin.codecs!.some((codec) =>
      codec.extensions.some(isOfFile) && codec.detect?.(bytes)
    );
  if (isEnough) use(plugin);
  return isEnough;
}

/** The same for the words after `paramkit get`, which shell loops call. */
export async function useFormatForGet(
  common: CommonFormats,
  words: readonly string[],
): Promise<boolean> {
  const [file = "-"] = words;
  if (file.startsWith("-") || !words.every((word) => PLAIN_WORD.test(word))) {
    return false;
  }
  let head: Uint8Array | undefined;
  try {
    head = readHead(file, HEAD);
  } catch { /* The command itself says what is wrong. */ }
  return head !== undefined && await useCommonFormat(common, file, head);
}
