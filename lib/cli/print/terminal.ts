import { shownName } from "../../history/location.ts";
import { writeAll } from "../../io/bytes.ts";
import { fileError } from "../../io/file_error.ts";
import { schemeOf } from "../../io/files.ts";
import { printable } from "../../tree/mod.ts";
import { UsageError } from "../command.ts";

export { printWarning as warn } from "../../tree/mod.ts";

/** Thrown when the reader of our output has gone, which ends a command quietly. */
export class ClosedPipe extends Error {}

type Stream = typeof Deno.stdout | typeof Deno.stderr;

const encoder = new TextEncoder();
const STYLES = {
  bold: 1,
  dim: 2,
  red: 31,
  green: 32,
  yellow: 33,
  blue: 34,
  magenta: 35,
  cyan: 36,
};

// Colour codes travel as private marks, made anew by each process, and become
// escapes only after everything else in the text has been made harmless.
const MARK = `\uf8ff${Math.random().toString(36).slice(2)}:`;
const MARKS = new RegExp(`${MARK}(\\d+);`, "g");

/** Text in a colour or weight, which shows only on a terminal. */
export function paint(style: keyof typeof STYLES, text: string): string {
  return `${MARK}${STYLES[style]};${text}${MARK}0;`;
}

function send(stream: Stream, bytes: Uint8Array): void {
  try {
    writeAll(stream, bytes);
  } catch (error) {
    if (error instanceof Deno.errors.BrokenPipe) throw new ClosedPipe();
    throw fileError(
      error,
      "write",
      stream === Deno.stdout ? "standard output" : "standard error",
    );
  }
}

function sendLine(stream: Stream, text: string): void {
  const colour = !Deno.noColor && stream.isTerminal();
  // Whoever words a message, commander too, a URL's password stays out of it.
  for (const arg of Deno.args) {
    const url = arg.replace(/^--[\w-]+=/, "");
    if (schemeOf(url)) text = text.replaceAll(url, () => shownName(url));
  }
  const shown = printable(text).replace(MARKS, colour ? "\x1b[$1m" : "");
  send(stream, encoder.encode(shown + "\n"));
}

/** Where results go: to standard error, if a file has taken standard output. */
let results: Stream = Deno.stdout;
/** What is yet to be printed, since it may tell of writes that are yet to be made. */
let held: (() => void)[] | undefined;

/**
 * Holds back results and messages, but no warning or error, until the result is
 * called. They are dropped if `scope` ends first.
 */
export function holdMessages(scope: DisposableStack): () => void {
  const waiting: (() => void)[] = held = [];
  scope.defer(() => held = undefined);
  return () => {
    held = undefined;
    for (const show of waiting) show();
  };
}

function textIn(bytes: Uint8Array): string | undefined {
  try {
    if (bytes.includes(0)) return undefined;
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/**
 * Keeps standard output for a file until `scope` ends. The result checks the
 * file's bytes, and gives the function that sends them.
 */
export function takeStandardOutput(
  scope: DisposableStack,
): (bytes: Uint8Array) => () => void {
  results = Deno.stderr;
  scope.defer(() => results = Deno.stdout);
  return (bytes) => {
    if (!Deno.stdout.isTerminal()) return () => send(Deno.stdout, bytes);
    const text = textIn(bytes)?.replaceAll("\r\n", "\n").replace(/\n$/, "");
    if (text !== undefined) return () => sendLine(Deno.stdout, text);
    throw new UsageError(
      "Cannot write binary output to a terminal: redirect it, or name a file",
    );
  };
}

/** Whether a result on a terminal has had a hash in hex. */
export const seen = { hasHex: false };

/** Prints a result on standard output, with control characters escaped. */
export function print(text: string): void {
  if (held) held.push(() => print(text));
  else {
    seen.hasHex ||= results.isTerminal() && /0x[0-9a-f]{10}\b/.test(text);
    sendLine(results, text);
  }
}

/** Prints many lines of a result, in few writes. */
export function printLines(lines: Iterable<string>): void {
  let batch: string[] = [];
  for (const line of lines) {
    if (batch.push(line) < 2000) continue;
    print(batch.join("\n"));
    batch = [];
  }
  if (batch.length > 0) print(batch.join("\n"));
}

function sayAtOnce(text: string): void {
  try {
    sendLine(Deno.stderr, text);
  } catch { /* Nobody is left to tell, and the work should still finish. */ }
}

/** Prints a message on standard error. */
export function say(text: string): void {
  if (held) held.push(() => say(text));
  else sayAtOnce(text);
}

/** Every warning that the command has shown. */
export const shownWarnings: string[] = [];

/** The end of the warning channel in a command. Others call `warn`. */
export function showWarning(message: string): void {
  shownWarnings.push(message);
  sayAtOnce(`${paint("yellow", "warning")}: ${message}`);
}

/** Prints an error on standard error. */
export function complain(message: string): void {
  sayAtOnce(`${paint("red", "error")}: ${message}`);
}

/** Shows a line of progress in place of the last one, only on a terminal. */
export function progress(text: string): void {
  if (!Deno.stderr.isTerminal()) return;
  const line = printable(text).replaceAll("\n", " ").slice(0, 79);
  send(Deno.stderr, encoder.encode(`\r\x1b[K${line}`));
}

/** A count with its noun: "1 file", "2 files". */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
