import type { ParamType } from "../../lib/plugin/mod.ts";

/** The element of each type. */
export const ELEMENTS: Partial<Record<ParamType, string>> = {
  struct: "struct",
  list: "list",
  bool: "bool",
  i8: "sbyte",
  u8: "byte",
  i16: "short",
  u16: "ushort",
  i32: "int",
  u32: "uint",
  f32: "float",
  hash: "hash40",
  str: "string",
};

/** The types, in the order by which a document numbers them. */
export const TYPES = Object.keys(ELEMENTS) as ParamType[];

/** The number of the type of each element that prc-rs knows. */
export const KINDS = new Map(TYPES.map((type, at) => [ELEMENTS[type]!, at]));

/** The same for the other names that paracobNET takes, such as `I32` and `Map`. */
export function otherKind(name: string): number | undefined {
  const lower = name.toLowerCase();
  if (/^[iu](8|16|32)$/.test(lower)) return TYPES.indexOf(lower as ParamType);
  return KINDS.get(lower === "map" ? "struct" : lower);
}

/** Whether a file's name says that ARCropolis will read it as a patch. */
export function isPatchFile(file: string | undefined): boolean {
  return /\.(prc|stprm|stdat)x(ml)?$/i.test(file ?? "");
}

/** A comment, a processing instruction or CDATA, up to its close or the text's end. */
export const ASIDE =
  /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<\?[^]*?(?:\?>|$)/g;

/** An attribute as it stands in a tag. The groups are its name and its quoted value. */
export const ATTRIBUTE = /\s+([^\s=<>/"']+)\s*=\s*("[^"<]*"|'[^'<]*')/y;

/** The attributes of an opening tag, each with its place in the tag. */
export function attributesOf(tag: string): RegExpExecArray[] {
  const found: RegExpExecArray[] = [];
  ATTRIBUTE.lastIndex = tag.search(/[\s/>]/);
  for (let match; (match = ATTRIBUTE.exec(tag));) found.push(match);
  return found;
}
