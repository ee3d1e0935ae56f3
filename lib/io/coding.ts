import type { Codec, CodecContext } from "../plugin/codec.ts";
import { defaultRegistry, type Registry } from "../plugin/registry.ts";
import {
  asTree,
  describe,
  FormatError,
  nameOf,
  now,
  Param,
  ParamError,
  type ParamInput,
  placed,
  PluginError,
  printWarning,
  recall,
  remember,
  strayProperties,
  type WarningHandler,
} from "../tree/mod.ts";
import {
  codecForBytes,
  codecsByEnding,
  endingOf,
  onlyCodec,
} from "./choose.ts";
import { limits } from "./limits.ts";
import {
  decodeText,
  encodingName,
  newlineOf,
  type TextStyle,
  UTF8,
} from "../text/decode.ts";
import { encodeText } from "../text/encode.ts";

/** Options of `load`, `save`, `decode` and `encode`. */
export interface CodingOptions {
  /** The format's name. Without it, the content and the file's ending decide. */
  format?: string;
  /** Options that the format itself takes. */
  formatOptions?: Readonly<Record<string, unknown>>;
  /** The encoding of a text file, such as `shift_jis`. */
  encoding?: string;
  /** The file's name, for messages and for its ending. */
  file?: string;
  /** The plugins to choose from. */
  registry?: Registry;
  /** Receives each warning. Without it, warnings go to standard error. */
  onWarning?: WarningHandler;
}

/** What a root was decoded from. */
export interface Source {
  codec: Codec;
  bytes: Uint8Array;
  file: string | undefined;
  text?: string;
  style?: TextStyle;
  /** For a root from a history: the same tree, as read from the file's bytes. */
  restore?(root: Param): Promise<Param>;
}

/** What a root, or the root that it is a copy of, was decoded from. */
export function sourceOf(root: Param): Source | undefined {
  return root._source as Source | undefined;
}

/** Whether nothing in a decoded root has been edited since. */
export function isPristine(root: Param): boolean {
  return root._source !== undefined && recall(root, root._source) === true;
}

function contextFor(options: CodingOptions): CodecContext {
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

function checkSize(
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

/** Decodes bytes that nobody else will change. `time` is when they were saved. */
export async function decodeOwned(
  bytes: Uint8Array,
  options: CodingOptions,
  time: number = now(),
): Promise<Param> {
  const { file, format, encoding, registry = defaultRegistry } = options;
  const context = contextFor(options);
  checkSize(bytes, "read the input", context);
  const codec = format === undefined
    ? codecForBytes(registry, bytes, file)
    : registry.get("codecs", format);
  const source: Source = { codec, bytes, file };
  const text = (declared?: string): string => {
    const hints = { file, encoding, declared, warn: context.warn };
    return source.text ?? Object.assign(source, decodeText(bytes, hints)).text;
  };
  try {
    const root = await codec.decode(bytes, { ...context, time, text });
    if (!(root instanceof Param)) {
      throw new TypeError(`its decode gave ${describe(root)}, not a Param`);
    }
    root._source = source;
    remember(root, source, true);
    return root;
  } catch (error) {
    throw named(error, `read the file as ${codec.name}`, file);
  }
}

/**
 * Reads a tree from bytes or text. It needs no permissions.
 *
 * @example
 * ```ts
 * import { decode } from "@paramkit/core";
 * import assert from "node:assert/strict";
 *
 * const root = await decode('{ "gain": 1.0 }', { format: "json" });
 * assert.equal(root.get("gain").type, "f64");
 * ```
 */
export async function decode(
  input: Uint8Array | string,
  options: CodingOptions = {},
): Promise<Param> {
  if (typeof input !== "string") {
    if (!(input as unknown instanceof Uint8Array)) {
      throw new FormatError(
        `Cannot decode ${describe(input)}: expected a Uint8Array or text`,
      );
    }
    return await decodeOwned(new Uint8Array(input), options);
  }
  const bytes = encodeText(input, UTF8, options.file);
  return await decodeOwned(bytes, { ...options, encoding: "utf-8" });
}

/** By name, else by the file's ending, else the codec that read the tree. */
function codecForWriting(root: Param, options: CodingOptions): Codec {
  const { file, format, registry = defaultRegistry } = options;
  if (format !== undefined) return registry.get("codecs", format);
  const source = sourceOf(root);
  const found = codecsByEnding(registry, file);
  if (!source && found.length === 0) {
    const endings = registry.all("codecs").map((codec) => codec.extensions[0]);
    throw new FormatError(
      `Cannot tell the format to write: expected a name that ends in one of ${
        endings.join(" ")
      }`,
      { file },
    );
  }
  if (!source) return onlyCodec(found, registry, file);
  const ending = endingOf(file);
  const isAlike = ending === endingOf(source.file);
  if (found.length === 0 && ending !== "" && !isAlike) {
    contextFor(options).warn(
      `No format has the ending ${ending}, so it is written as ${source.codec.name}`,
    );
  }
  // A file keeps the format it was found to have, as with XML inside a .prcx.
  const keeps = found.length === 0 || found.includes(source.codec) ||
    (isAlike && codecsByEnding(registry, source.file).includes(found[0]));
  return keeps ? source.codec : onlyCodec(found, registry, file);
}

/**
 * Writes a tree as bytes, by default in the format that it was read from. It
 * needs no permissions.
 *
 * @example
 * ```ts
 * import { encode, Param } from "@paramkit/core";
 *
 * const bytes = await encode({ jumps: Param.u8(2) }, { format: "prc" });
 * ```
 */
export async function encode(
  tree: ParamInput,
  options: CodingOptions = {},
): Promise<Uint8Array> {
  const given = asTree(tree);
  const root = await sourceOf(given)?.restore?.(given) ?? given;
  const { file, encoding, formatOptions } = options;
  const codec = codecForWriting(root, options);
  for (const [node, name] of strayProperties(given)) {
    contextFor(options).warn(
      `The property ${name} that was assigned on ${nameOf(node)} is no part ` +
        `of the tree, and is not saved. Use set(${
          node.type === "list" && /^\d+$/.test(name) ? name : describe(name)
        }, …)`,
    );
  }
  const source = sourceOf(root)?.codec === codec ? sourceOf(root) : undefined;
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
    return bytes;
  } catch (error) {
    throw named(error, `write the tree as ${codec.name}`, file);
  }
}
