import type { FormatError, Param, Place } from "../tree/mod.ts";

/** What a codec is told when it reads or writes. */
export interface CodecContext {
  /** The file, as the user named it, if there is one. */
  readonly file: string | undefined;
  /** Options for this format, as the user gave them. */
  readonly options: Readonly<Record<string, unknown>>;
  /** Makes the error to throw, with the file and the place in front. */
  error(message: string, place?: Place): FormatError;
  /** Tells the user of something that does not stop the work. */
  warn(message: string, place?: Place): void;
}

/** What a codec is told when it reads. */
export interface DecodeContext extends CodecContext {
  /** When the file was last changed, in microseconds since 1970. */
  readonly time: number;
  /**
   * The input as text, without a byte-order mark and with its own line ends.
   * `declared` is the encoding that the file names for itself, if it does.
   */
  text(declared?: string): string;
}

/** What a codec is told when it writes. */
export interface EncodeContext extends CodecContext {
  /** The text that this codec read the tree from, to keep its layout. */
  readonly originalText: string | undefined;
  /** The line end of that text, or `\n`. */
  readonly newline: string;
}

/**
 * A file format. A tree that was not edited is saved as the bytes that it came
 * from, without a call to `encode`.
 */
export interface Codec {
  /** The name that `--format` and the `format` option take. */
  readonly name: string;
  /**
   * File extensions with their dot, or whole names such as `setup.cfg`, in any
   * case. The longest match wins.
   */
  readonly extensions: readonly string[];
  /**
   * Whether the content is in this format. `true` overrules the file's extension;
   * `"maybe"` counts only when no codec claims the extension.
   */
  detect?(bytes: Uint8Array): boolean | "maybe";
  /**
   * Whether the file states each number's type, so that `merge` takes the `int` 5
   * and the `f64` 5.0 for different values.
   */
  readonly hasNumberTypes?: boolean;
  /** Whether every value is text, so that `add` reads a new one as text and not as JSON. */
  readonly isTextOnly?: boolean;
  /**
   * Whether its origins give an `annotation`, such as a tag. A commit's tree has
   * none, so `diff` then reads the committed files.
   */
  readonly hasAnnotations?: boolean;
  /**
   * Whether what `encode` gives is decoded again and compared with the tree. The
   * default is true. A difference is an error for a text that was edited in place,
   * and otherwise a warning. Keys may change order, and a value may change type if
   * its text or number is the same.
   *
   * Give `false` if the format rounds on purpose or reports its own losses. Give
   * `"reshaped"` to check only an edit that adds, removes or moves members.
   */
  readonly readsBack?: boolean | "reshaped";
  /** Reads a tree. */
  decode(bytes: Uint8Array, context: DecodeContext): Param | Promise<Param>;
  /**
   * Writes a tree. Text goes out in the encoding in which it came, else UTF-8;
   * if it has no `\r`, each `\n` also becomes the line end that came in.
   *
   * `root` may be part of a larger tree, as with `convert --at`. So a node's `path`
   * is for messages, and the keys to write come from `entries()`.
   */
  encode(
    root: Param,
    context: EncodeContext,
  ): Uint8Array | string | Promise<Uint8Array | string>;
}

/** A format that is known but not read. Any codec that reads the file comes first. */
export interface UnsupportedFormat {
  /** The name that the message uses, as in "MATLAB files". */
  readonly name: string;
  /** File extensions with their dot, in any case. */
  readonly extensions: readonly string[];
  /** What to do instead, as a sentence without its full stop. */
  readonly advice: string;
}
