import type { Codec, CodecContext } from "./codec.ts";
import type { Registry } from "./registry.ts";
import {
  describe,
  FormatError,
  now,
  Origin,
  Param,
  ParamError,
  placed,
  PluginError,
  printWarning,
  recall,
  remember,
  type WarningHandler,
} from "../tree/mod.ts";
import { decodedFrom, setDecodedFrom } from "../tree/internal.ts";
import { limits } from "./limits.ts";
import { firstDifference, isAlike } from "./read_back.ts";
import {
  decodeText,
  encodingName,
  newlineOf,
  type TextStyle,
  UTF8,
} from "../text/decode.ts";
import { encodeText } from "../text/encode.ts";
import {
  isReshapedWithin,
  TextOrigin,
  textOriginOf,
} from "../text/rewrite/origin.ts";

/** Options of `load`, `save`, `decode` and `encode`. */
export interface CodingOptions {
  /** The format's name. Without it, the content and the file's extension decide. */
  format?: string;
  /** Options that the format itself takes. */
  formatOptions?: Readonly<Record<string, unknown>>;
  /** The encoding of a text file, such as `shift_jis`. */
  encoding?: string;
  /** The file's name, for messages and for its extension. */
  file?: string;
  /** The plugins to choose from. */
  registry?: Registry;
  /** Receives each warning. Without it, warnings go to standard error. */
  onWarning?: WarningHandler;
}

/** What a root was decoded from. */
export interface DecodedFile {
  codec: Codec;
  bytes: Uint8Array;
  file: string | undefined;
  formatOptions?: CodingOptions["formatOptions"];
  text?: string;
  style?: TextStyle;
  /** For a root from a history: the same tree, as read from the file's bytes. */
  restore?(root: Param): Promise<Param>;
}

/** What a root, or the root that it is a copy of, was decoded from. */
export function decodedFileOf(root: Param): DecodedFile | undefined {
  return decodedFrom(root) as DecodedFile | undefined;
}

/** Whether nothing in a decoded root has been edited since. */
export function isPristine(root: Param): boolean {
  const source = decodedFrom(root);
  return source !== undefined && recall(root, source) === true;
}

/** What every codec is told. */
export function contextFor(options: CodingOptions): CodecContext {
  const { file, onWarning = printWarning } = options;
  return {
    file,
    options: options.formatOptions ?? {},
    error: (message, place) =>
      new FormatError(message, { ...place, file: place?.file ?? file }),
    warn: (message, place) =>
      onWarning(placed(message, { ...place, file: place?.file ?? file })),
  };
}

/** Refuses bytes past the size limit. */
export function checkSize(
  bytes: Uint8Array,
  action: string,
  context: CodecContext,
): void {
  if (bytes.length <= limits.fileBytes) return;
  const most = limits.fileBytes / 2 ** 20;
  throw context.error(`Cannot ${action}: it is past the limit of ${most} MiB`);
}

/** Gives text the line ends that came in, unless it has chosen its own. */
function withNewline(text: string, newline: string): string {
  return newline === "\n" || text.includes("\r")
    ? text
    : text.replaceAll("\n", newline);
}

/** Makes sure that whatever a codec throws names the file. */
function named(
  error: unknown,
  action: string,
  file: string | undefined,
): unknown {
  if (error instanceof Deno.errors.NotCapable) return error;
  if (error instanceof ParamError && (error.file || !file)) return error;
  const cause = { cause: error };
  if (error instanceof ParamError) {
    const { path, line, column, offset } = error;
    return new FormatError(
      error.reason,
      { file, path, line, column, offset },
      cause,
    );
  }
  const reason = error instanceof Error ? error.message : String(error);
  return new PluginError(`Cannot ${action}: ${reason}`, { file }, cause);
}

/** Asks a codec whether some bytes are in its format. */
export function detectWith(
  codec: Codec,
  bytes: Uint8Array,
  file?: string,
): boolean | "maybe" | undefined {
  try {
    return codec.detect?.(bytes);
  } catch (error) {
    throw named(error, `run the detect of the format ${codec.name}`, file);
  }
}

/** Decodes bytes. The tree keeps them, so the caller must not change them. */
export async function decodeWith(
  codec: Codec,
  bytes: Uint8Array,
  options: CodingOptions,
  time: number = now(),
): Promise<Param> {
  const { file, encoding, formatOptions } = options;
  const context = contextFor(options);
  const source: DecodedFile = { codec, bytes, file, formatOptions };
  const text = (declared?: string): string => {
    const hints = { file, encoding, declared, warn: context.warn };
    return source.text ?? Object.assign(source, decodeText(bytes, hints)).text;
  };
  try {
    const root = await codec.decode(bytes, { ...context, time, text });
    if (!(root instanceof Param)) {
      throw new TypeError(`its decode gave ${describe(root)}, not a Param`);
    }
    setDecodedFrom(root, source);
    remember(root, source, true);
    return root;
  } catch (error) {
    throw named(error, `read the file as ${codec.name}`, file);
  }
}

/** How what a codec reads from its own output first differs from the tree, if it does. */
async function faultOnReading(
  codec: Codec,
  bytes: Uint8Array,
  root: Param,
  options: CodingOptions,
): Promise<string | undefined> {
  try {
    const quiet = { ...options, onWarning() {} };
    const back = await decodeWith(codec, bytes.slice(), quiet);
    return firstDifference(root, back, isAlike);
  } catch (error) {
    const { reason = String(error), line, offset } = error as ParamError;
    // A format that is only written refuses every input, and at no place in it.
    const canRead = decodedFileOf(root)?.codec === codec ||
      (line ?? offset) !== undefined;
    return canRead ? `it is refused: ${reason}` : undefined;
  }
}

/**
 * Runs a codec on a tree, unless it is unedited and its original bytes can be used. A
 * caller that reads the output back itself passes `readsBack` as false.
 */
export async function encodeWith(
  codec: Codec,
  root: Param,
  options: CodingOptions,
  readsBack = true,
): Promise<Uint8Array> {
  const { file, encoding, formatOptions } = options;
  const source = decodedFileOf(root)?.codec === codec
    ? decodedFileOf(root)
    : undefined;
  let style = source?.style ?? UTF8;
  const wanted = encoding === undefined
    ? style.encoding
    : encodingName(encoding, file);
  if (wanted !== style.encoding) {
    style = { encoding: wanted, bom: wanted.startsWith("utf-16") };
  } else if (source && isPristine(root) && !formatOptions) {
    return source.bytes.slice();
  }
  const originalText = source?.text;
  const newline = newlineOf(originalText ?? "");
  try {
    const context = { ...contextFor(options), originalText, newline };
    const origin = Origin.of(root);
    if (!source && origin instanceof TextOrigin) {
      origin.warnOnConvert?.(root, context.warn, codec.name);
    }
    const output = await codec.encode(root, context);
    if (typeof output !== "string" && !(output instanceof Uint8Array)) {
      throw new TypeError(
        `its encode gave ${describe(output)}, not bytes or text`,
      );
    }
    const bytes = typeof output === "string"
      ? encodeText(withNewline(output, newline), style, file)
      : output;
    // What could not be read back must not replace a file that can.
    checkSize(bytes, "write the output", context);
    const { readsBack: when = true } = codec;
    const isDue = when === "reshaped" ? source && isReshapedWithin(root) : when;
    if (!readsBack || !isDue) return bytes;
    const fault = await faultOnReading(codec, bytes, root, {
      file,
      // A codec that gives bytes has chosen their encoding itself.
      encoding: typeof output === "string" || source?.style ? wanted : encoding,
      formatOptions: { ...source?.formatOptions, ...formatOptions },
    });
    if (fault && textOriginOf(root, context)) {
      throw new Error(
        `when the new text is read back, ${fault}. The plugin's ranges or printer may be wrong`,
      );
    }
    // A plugin may lose values on purpose, and be older than `readsBack`.
    if (fault) {
      context.warn(`When the output is read back as ${codec.name}, ${fault}`);
    }
    return bytes;
  } catch (error) {
    throw named(error, `write the tree as ${codec.name}`, file);
  }
}

/**
 * An edited tree as it will load once it is saved in its own format. That may
 * differ, as where YAML's aliases follow an anchor. It gives no warnings.
 */
export async function asSaved(tree: Param, file: string): Promise<Param> {
  const root = await decodedFileOf(tree)?.restore?.(tree) ?? tree;
  const source = decodedFileOf(root);
  if (!source || isPristine(root)) return root;
  const { codec, formatOptions, style } = source;
  const options = { file, onWarning() {} };
  const bytes = await encodeWith(codec, root, options, false);
  const encoding = style?.encoding;
  return await decodeWith(codec, bytes, {
    ...options,
    formatOptions,
    encoding,
  });
}
