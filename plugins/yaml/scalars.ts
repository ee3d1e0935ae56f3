// What unquoted text means in each version of YAML, and how to spell a value.
import type { Param, ScalarType, Value } from "../../lib/plugin/mod.ts";

export type Version = "1.1" | "1.2";
export type Reading = [type: ScalarType, value: Value];

const GRAMMARS = {
  "1.2": {
    true: /^(true|True|TRUE)$/,
    false: /^(false|False|FALSE)$/,
    int: /^([-+]?\d[\d_]*|0o[0-7][0-7_]*|0x[\da-fA-F][\da-fA-F_]*)$/,
    float: /^[-+]?(\.\d[\d_]*|\d[\d_]*(\.[\d_]*)?)([eE][-+]?\d+)?$/,
  },
  // As PyYAML has it, which leaves out `y` and `n`.
  "1.1": {
    true: /^(true|True|TRUE|yes|Yes|YES|on|On|ON)$/,
    false: /^(false|False|FALSE|no|No|NO|off|Off|OFF)$/,
    int:
      /^[-+]?(0b_*[01][01_]*|0[0-7_]*|0x_*[\da-fA-F][\da-fA-F_]*|[1-9][\d_]*(:[0-5]?\d)*)$/,
    float:
      /^(([-+]?\d[\d_]*\.[\d_]*|\.\d[\d_]*)([eE][-+]\d+)?|[-+]?\d[\d_]*(:[0-5]?\d)+\.[\d_]*)$/,
  },
};
const MOMENT =
  /^(\d{4})-(\d\d?)-(\d\d?)(?:[Tt]|[ \t]+)(\d\d?)(:\d\d:\d\d)(?:\.(\d*))?(?:[ \t]*(?:Z|([-+])(\d\d?)(:\d\d)?))?$/;

function readInt(text: string, version: Version): Value {
  if (/^[1-9]\d{0,14}$/.test(text)) return Number(text);
  let digits = text.replace(/^[-+]|_/g, "");
  if (version === "1.1") digits = digits.replace(/^0(?=\d)/, "0o");
  const size = digits.split(":").reduce(
    (n, part) => n * 60n + BigInt(part),
    0n,
  );
  const value = text[0] === "-" ? -size : size;
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

function readTime(text: string): Reading | undefined {
  const two = (digits: string) => digits.padStart(2, "0");
  try {
    if (/^\d{4}-\d\d-\d\d$/.test(text)) {
      return ["date", Temporal.PlainDate.from(text)];
    }
    const found = MOMENT.exec(text);
    if (!found) return undefined;
    const [, y, m, d, hour, rest, part, sign, hours, minutes = ":00"] = found;
    const time = `${two(hour)}${rest}.${part?.slice(0, 6) || 0}`;
    const zone = sign ? sign + two(hours) + minutes : "Z";
    const iso = `${y}-${two(m)}-${two(d)}T${time}${zone}`;
    return ["datetime", Temporal.Instant.from(iso)];
  } catch {
    return undefined; // An impossible date is read as text.
  }
}

/** The value of unquoted text. */
export function readPlain(text: string, version: Version): Reading {
  const grammar = GRAMMARS[version];
  if (!/^[-+.\d]/.test(text)) {
    if (/^(|~|null|Null|NULL)$/.test(text)) return ["null", null];
    if (grammar.true.test(text)) return ["bool", true];
    return grammar.false.test(text) ? ["bool", false] : ["str", text];
  }
  if (grammar.int.test(text)) return ["int", readInt(text, version)];
  const sign = text[0] === "-" ? -1 : 1;
  if (grammar.float.test(text)) {
    const parts = text.replace(/^[-+]|_/g, "").split(":");
    return ["f64", sign * parts.reduce((n, part) => n * 60 + Number(part), 0)];
  }
  if (/^[-+]?\.(inf|Inf|INF)$/.test(text)) return ["f64", sign * Infinity];
  if (/^\.(nan|NaN|NAN)$/.test(text)) return ["f64", NaN];
  return readTime(text) ?? ["str", text];
}

/** The types that each of YAML's own tags allows. */
export const TAG_TYPES: ReadonlyMap<string, readonly string[]> = new Map([
  ["!", ["str", "list", "struct"]],
  ["!!str", ["str"]],
  ["!!binary", ["str"]],
  ["!!int", ["int"]],
  ["!!float", ["f64"]],
  ["!!bool", ["bool"]],
  ["!!null", ["null"]],
  ["!!timestamp", ["date", "datetime"]],
  ["!!seq", ["list"]],
  ["!!map", ["struct"]],
]);

/** The value of text under one of YAML's own tags, if the tag allows it. */
export function readTagged(
  text: string,
  types: readonly string[],
  version: Version,
): Reading | undefined {
  if (types.includes("str")) return ["str", text];
  return [version, "1.2", "1.1"].map((one): Reading => {
    const [type, value] = readPlain(text, one as Version);
    const widens = type === "int" && types[0] === "f64";
    return widens ? ["f64", Number(value)] : [type, value];
  }).find(([type]) => types.includes(type));
}

/** Says how the versions read unquoted text, if they differ. */
export function disagreement(text: string): string | undefined {
  const [old, recent] = (["1.1", "1.2"] as const).map((version) => {
    const [type, value] = readPlain(text, version);
    return type === "str" ? "text" : String(value);
  });
  if (old === recent) return undefined;
  return `${text} is ${recent} in YAML 1.2, but ${old} in YAML 1.1 and PyYAML`;
}

const UNPRINTABLE =
  // deno-lint-ignore no-control-regex
  /[\0-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff\p{Cs}]/gu;
/** Words and numbers that some reader takes for other than text. */
const LOOKALIKE =
  /^([yYnN=]|<<|[-+]?(0[box][\da-fA-F_]+|[\d_.]*[\d_][eE][-+]?\d+|[\d_]*\.?[\d_]*)|\d{4}-\d\d?-\d\d?([Tt\s].*)?)$/;

/** Whether text can stand in a block scalar or between single quotes. */
export const isPrintable = (text: string): boolean =>
  text.search(UNPRINTABLE) < 0;

/** Whether text is read whole without quotes, whatever type it then has. */
export function needsNoQuotes(text: string, inFlow: boolean): boolean {
  return isPrintable(text) &&
    !/^($|[\s?:,[\]{}#&*!|>'"%@`]|-(\s|$|--)|\.\.\.)|[\t\n]|: | #|[\s:]$/
      .test(text) &&
    !(inFlow && /[,[\]{}?:]/.test(text));
}

/** Text on one line that both versions read alike, within `quote` if possible. */
export function spellText(text: string, inFlow: boolean, quote = ""): string {
  const isPlain = !quote && needsNoQuotes(text, inFlow) &&
    !LOOKALIKE.test(text) && readPlain(text, "1.1")[0] === "str" &&
    readPlain(text, "1.2")[0] === "str";
  if (isPlain) return text;
  if (quote === "'" && isPrintable(text) && !text.includes("\n")) {
    return `'${text.replaceAll("'", "''")}'`;
  }
  return JSON.stringify(text).replace(
    UNPRINTABLE,
    (char) => "\\u" + char.charCodeAt(0).toString(16).padStart(4, "0"),
  );
}

/** The type that a node has when it is read back from YAML. */
export function yamlType({ type }: Param): string {
  if (/^[iu]\d/.test(type)) return "int";
  if (type === "f32") return "f64";
  return type === "hash" || type === "quantity" ? "str" : type;
}

/** A scalar on one line that both versions read alike. */
export function spell(node: Param, inFlow = false, quote = ""): string {
  const text = String(node), type = yamlType(node);
  if (type === "str") return spellText(text, inFlow, quote);
  if (type !== "f64") return text;
  if (Number.isNaN(node.value)) return ".nan";
  if (!Number.isFinite(node.value)) return text[0] === "-" ? "-.inf" : ".inf";
  return text.replace(/^-?\d+(?=e|$)/, "$&.0").replace(/e(?=\d)/, "e+");
}
