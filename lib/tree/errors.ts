/** Where a problem lies. Each part is given when it is known. */
export interface Place {
  /** The file, as the user named it. */
  file?: string;
  /** The path of the node in its tree. */
  path?: string;
  /** The line of a text file, from 1. */
  line?: number;
  /** The column in that line, from 1. */
  column?: number;
  /** The byte offset in a binary file, from 0. */
  offset?: number;
}

/** Puts `file:line:column:` or `file: byte N:` in front of a message. */
export function placed(message: string, place: Place): string {
  const { file, line, column, offset } = place;
  const parts: string[] = [];
  if (line !== undefined) {
    parts.push(
      file === undefined
        ? `line ${line}${column === undefined ? "" : `, column ${column}`}`
        : `${file}:${line}${column === undefined ? "" : `:${column}`}`,
    );
  } else {
    if (file !== undefined) parts.push(file);
    if (offset !== undefined) parts.push(`byte ${offset}`);
  }
  return [...parts, message].join(": ");
}

/**
 * The base of every error that paramkit raises on purpose.
 *
 * @example
 * ```ts
 * import { decode, ParamError } from "@paramkit/core";
 *
 * try {
 *   await decode("[1, 2", { format: "json" });
 * } catch (error) {
 *   if (error instanceof ParamError) console.log(error.line, error.column);
 * }
 * ```
 */
export class ParamError extends Error implements Place {
  /** The message without the place in front. */
  declare readonly reason: string;
  /** The file, as the user named it. */
  declare readonly file?: string;
  /** The path of the node in its tree. */
  declare readonly path?: string;
  /** The line of a text file, from 1. */
  declare readonly line?: number;
  /** The column in that line, from 1. */
  declare readonly column?: number;
  /** The byte offset in a binary file, from 0. */
  declare readonly offset?: number;

  /** Makes an error whose message is `reason` with the place in front. */
  constructor(reason: string, place: Place = {}, options?: ErrorOptions) {
    super(placed(reason, place), options);
    const { file, path, line, column, offset } = place;
    const name = new.target.name;
    const parts = { name, reason, file, path, line, column, offset };
    for (const [key, value] of Object.entries(parts)) {
      Object.defineProperty(this, key, { value, configurable: true });
    }
  }
}

/** A path is malformed, or does not lead to exactly one node. */
export class PathError extends ParamError {}

/** A value does not fit its type, or a node does not support an operation. */
export class ValueError extends ParamError {}

/** Input is damaged or past a limit, or a tree does not fit a format. */
export class FormatError extends ParamError {}

/** A file cannot be read or written. */
export class FileError extends ParamError {}

/** A plugin is malformed, missing, or clashes with another. */
export class PluginError extends ParamError {}

/** Receives a warning, which already names its file and place. */
export type WarningHandler = (message: string) => void;

/** Text with the control characters that could drive a terminal escaped. */
export function printable(text: string): string {
  return text.replace(
    /[^\n\t -~\xa0-\u2029\u202f-\u2065\u206a-\uffff]/g,
    (char) => "\\u" + char.charCodeAt(0).toString(16).padStart(4, "0"),
  );
}

let receiver: WarningHandler = (message) =>
  console.error("%s", `warning: ${printable(message)}`);

/**
 * Where every warning goes unless an option says otherwise. It reaches standard
 * error, or the command or the sandbox that has taken this thread's warnings.
 */
export function printWarning(message: string): void {
  receiver(message);
}

/** Takes this thread's warnings, until the result is disposed. */
export function sendWarningsTo(handler: WarningHandler): Disposable {
  const before = receiver;
  receiver = handler;
  return { [Symbol.dispose]: () => void (receiver = before) };
}
