// Writes new keys and values as TOML 1.0. A value copies the style of its `sample`:
// the value that it replaces, or one beside it.
import * as pk from "../../lib/plugin/mod.ts";

/** The parser needs hundreds of times a file's size in memory. */
const MOST_MIB = 4;
/** The parser overflows the stack on a string or a number somewhat longer than this. */
export const MOST_CHARACTERS = 100_000;
const LINE_WIDTH = 72;
/** A time of day with no zone, with or without a date. Only 1.1 may omit seconds. */
const LOCAL =
  /^(\d{4}-\d\d-\d\d[Tt ])?([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(?:\.\d+)?)?$/;

function refusal(node: pk.Param, { context }: pk.ValueHints, reason: string) {
  return context.error(`Cannot write ${node.path} as TOML: ${reason}`);
}

const quoted = (text: string) =>
  JSON.stringify(text).replaceAll("\x7f", "\\u007f");

function isLocalLike(text: string, sample: RegExpExecArray): boolean {
  const [isLocal, day, , seconds] = LOCAL.exec(text) ?? [];
  try {
    if (day) Temporal.PlainDate.from(day.slice(0, -1));
  } catch {
    return false;
  }
  return !!isLocal && !!(seconds || !sample[3]);
}

function string(node: pk.Param, hints: pk.ValueHints): string {
  const text = String(node), { sample } = hints, local = LOCAL.exec(sample);
  if (!text.isWellFormed()) throw refusal(node, hints, "it is not Unicode");
  if (text.length > MOST_CHARACTERS) {
    throw refusal(
      node,
      hints,
      `it is past the limit of ${MOST_CHARACTERS} characters`,
    );
  }
  if (local && isLocalLike(text, local)) return text;
  if (local) {
    hints.context.warn(
      `${node.path} is written as text. To keep it a time, spell it like ${sample}`,
    );
  }
  const isUnknown = !/^["']/.test(sample) &&
    hints.context.originalText !== undefined;
  if (!local && isUnknown && LOCAL.exec(text)?.[3]) {
    hints.context.warn(
      `${node.path} is written as text. If it is a time, remove its quotes`,
    );
  }
  const [, quote, gap] = /^('''|"""|'|)(\r?\n)?/.exec(sample)!;
  const open = quote + (gap || text[0] === "\n" ? "\n" : "");
  const isLiteral = quote[0] === "'" && !/[^\P{Cc}\t\n]/u.test(text) &&
    !(quote === "'" ? /['\n]/ : /'''/).test(text);
  if (isLiteral) return open + text + quote;
  if (quote.length < 3) return quoted(text);
  const body = text.replace(
    /[^\P{Cc}\t\n]|\\|"(?="")/gu,
    (char) => quoted(char).slice(1, -1),
  );
  return `"""${open.slice(3)}${body}"""`;
}

function integer(node: pk.Param, hints: pk.ValueHints): string {
  const number = BigInt(String(node)), { sample } = hints;
  if (BigInt.asIntN(64, number) !== number) {
    throw refusal(node, hints, "its whole numbers have at most 64 bits");
  }
  const radix = { "0x": 16, "0o": 8, "0b": 2 }[sample.slice(0, 2)];
  const grouped = (digits: string, size: number) =>
    /^[-+]?\d\w*_\w+$/.test(sample)
      ? digits.replace(new RegExp(`\\B(?=(\\w{${size}})+$)`, "g"), "_")
      : digits;
  if (!radix || number < 0) return grouped(String(number), 3);
  const width = sample[2] === "0" ? sample.replaceAll("_", "").length - 2 : 0;
  const digits = number.toString(radix).padStart(width, "0");
  const cased = /[A-F]/.test(sample) ? digits.toUpperCase() : digits;
  return sample.slice(0, 2) + grouped(cased, sample.split("_").at(-1)!.length);
}

/** A date, or an instant with the same offset from UTC as its sample. */
function time(node: pk.Param, hints: pk.ValueHints): string {
  const [, gap = "T", timeZone] =
    /^[\d-]{10}([Tt ])[\d:.]+([-+].+)?/.exec(hints.sample) ?? [];
  const text = node.value instanceof Temporal.Instant
    ? node.value.toString({ timeZone })
    : String(node);
  if (/^\d{4}-/.test(text)) return text.replace("T", gap);
  throw refusal(node, hints, "its years have four digits");
}

function value(node: pk.Param, hints: pk.ValueHints): string {
  const { type } = node, { members, sample } = hints, line = members.join(", ");
  if (type === "struct") return line ? `{ ${line} }` : "{}";
  if (type === "list") {
    const isTall = line.length > LINE_WIDTH || /^\[.*\r?\n/.test(sample);
    if (!line || !isTall || node.parent!.type === "list") return `[${line}]`;
    return `[\n${members.map((item) => `  ${item},\n`).join("")}]`;
  }
  if (type === "null") {
    throw refusal(node, hints, "it has no null. Remove it, or give it a value");
  }
  if (type === "bool") return String(node);
  if (type === "date" || type === "datetime") return time(node, hints);
  if (/^(int|[iu]\d+)$/.test(type)) return integer(node, hints);
  if (type !== "f32" && type !== "f64") return string(node, hints);
  return String(node).replace("Infinity", "inf").replace("NaN", "nan");
}

const dotted = (path: string[]) =>
  path.map((key) => /^[\w-]+$/.test(key) ? key : quoted(key)).join(".");

export const printer: pk.PathPrinter = {
  comment: /#[^\r\n]*/,
  separator: ", ",
  key: (path) => `${dotted(path)} = `,
  header: (path, isItem) =>
    isItem ? `[[${dotted(path)}]]` : `[${dotted(path)}]`,
  value,
};

export function checkSize(bytes: number, context: pk.CodecContext): void {
  if (bytes <= MOST_MIB * 2 ** 20) return;
  throw context.error(`It is past the limit of ${MOST_MIB} MiB for TOML`);
}

export function encode(root: pk.Param, context: pk.EncodeContext): string {
  const text = pk.rewritePaths(root, context, printer);
  checkSize(new TextEncoder().encode(text).length, context);
  return text;
}
