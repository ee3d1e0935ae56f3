// The pieces of a TypeScript file, and the names that it has used.

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;
const WIDTH = 80;

/** What a generated file may import from paramkit. */
const IMPORTS = [
  "AdjustOptions",
  "AdjustReport",
  "Param",
  "ParamArray",
  "Parameters",
  "Quantity",
  "ValueObject",
] as const;
const RESERVED = new Set<string>([...IMPORTS, "Record", "Temporal"]);

/** Words joined as a type's name. */
export function pascalCase(text: string): string {
  const name = text.split(/[^A-Za-z\d]+/)
    .map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join("");
  return /^[A-Z]/.test(name) ? name : `Type${name}`;
}

/** Whether a name can be given to a generated type. No keyword has a capital. */
export function isTypeName(name: string): boolean {
  return /^[A-Z][\w$]*$/.test(name) && !RESERVED.has(name);
}

function wrapped(text: string): string[] {
  return text.replaceAll("*/", "*\\/").replace(/(?<=^|\s)@/g, "\\@")
    .replace(/[\s\p{Cc}]+/gu, " ").trim().match(/\S.{0,73}(?= |$)|\S+/g) ?? [];
}

/** A member of an interface, under a comment of some paragraphs. */
export function memberText(
  name: string,
  isOptional: boolean,
  type: string,
  notes: string[] = [],
): string {
  const lines = notes.map(wrapped).filter((lines) => lines.length > 0)
    .flatMap((lines, at) => at > 0 ? ["", ...lines] : lines);
  const comment = lines.length > 1
    ? `  /**\n${lines.map((l) => `   * ${l}`.trimEnd() + "\n").join("")}   */\n`
    : lines.map((line) => `  /** ${line} */\n`).join("");
  const key = IDENTIFIER.test(name) ? name : JSON.stringify(name);
  return `${comment}  ${key}${isOptional ? "?" : ""}: ${type};\n`;
}

/** The type of an array of a type. */
export function arrayOf(type: string): string {
  return type.includes(" | ") && !/^\(.*\)(\[\])+$/.test(type)
    ? `(${type})[]`
    : `${type}[]`;
}

/** A file of types that is being written. */
export class Source {
  readonly #names = new Set<string>();
  readonly #nameByBody = new Map<string, string>();
  readonly #declarations: string[] = [];
  readonly #imports = new Set<string>();

  /** `rootName` is reserved for the root's type. */
  constructor(rootName: string) {
    this.#names.add(rootName);
  }

  /** Imports one of paramkit's types, and gives its name. */
  use(name: typeof IMPORTS[number]): string {
    this.#imports.add(name);
    return name;
  }

  /**
   * Declares a type and gives its name. Unless the name is to be exact, a type
   * with the same body is shared, and a name that is taken gets a number.
   */
  declare(
    kind: "interface" | "type",
    wanted: string,
    body: string,
    isExact = false,
  ): string {
    const known = this.#nameByBody.get(body);
    if (known && !isExact) return known;
    let name = wanted;
    for (
      let n = 2;
      !isExact && (this.#names.has(name) || RESERVED.has(name));
    ) {
      name = wanted + n++;
    }
    this.#names.add(name.replace(/<.*/, ""));
    this.#nameByBody.set(body, name);
    this.#declarations.push(`export ${kind} ${name} ${body}\n`);
    return name;
  }

  /** Declares a union, and gives its name. */
  union(wanted: string, parts: string[], isExact = false): string {
    const line = `= ${parts.join(" | ")};`;
    const body = wanted.length + line.length + 13 <= WIDTH || parts.length < 2
      ? line
      : `=${parts.map((part) => `\n  | ${part}`).join("")};`;
    return this.declare("type", wanted, body, isExact);
  }

  /** The file's text, with each type before those that it uses. */
  toString(): string {
    const names = [...this.#imports].sort().join(", ");
    return [
      '// Written by "paramkit types".\n// deno-fmt-ignore-file\n',
      ...names ? [`import type { ${names} } from "@paramkit/core";\n`] : [],
      ...this.#declarations.toReversed(),
    ].join("\n");
  }
}
