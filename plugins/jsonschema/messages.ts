// The library's errors in plain words.
import {
  isContainer,
  placeOf,
  type RuleIssue,
  suggest,
} from "../../lib/plugin/mod.ts";
import type { Schema } from "./documents.ts";
import { valuesOf } from "./exact.ts";
import { bigintOf, type View } from "./view.ts";

/** An error as the library reports it. */
export interface Failure {
  readonly code: unknown;
  readonly message: string;
  readonly data: { pointer: string; schema: Schema; [key: string]: unknown };
}

const BOUNDS: Record<string, [keyword: string, words: string]> = {
  "minimum": ["minimum", "< min"],
  "maximum": ["maximum", "> max"],
  "exclusive-minimum": ["exclusiveMinimum", "must be more than"],
  "exclusive-maximum": ["exclusiveMaximum", "must be less than"],
  "multiple-of": ["multipleOf", "must be a multiple of"],
  "const": ["const", "must be"],
  "enum": ["enum", "must be one of"],
  "pattern": ["pattern", "must match the pattern"],
};

const COUNTS: Record<string, [keyword: string, noun: string]> = {
  "min-items": ["minItems", "item"],
  "max-items": ["maxItems", "item"],
  "min-length": ["minLength", "character"],
  "max-length": ["maxLength", "character"],
  "min-properties": ["minProperties", "key"],
  "max-properties": ["maxProperties", "key"],
};

const TYPES: Record<string, string> = {
  array: "a list",
  boolean: "true or false",
  integer: "a whole number",
  number: "a number",
  object: "a struct",
  string: "text",
};

function show(value: unknown): string {
  const isNumber = typeof value === "bigint" || typeof value === "number";
  const text = isNumber ? String(value) : JSON.stringify(value);
  return text.length > 80 ? `${text.slice(0, 79)}…` : text;
}

function wordsFor({ code, data, message }: Failure): string {
  const kind = String(code).replace(/(-one)?-error$/, "");
  const { schema } = data;
  if (kind in BOUNDS) {
    const [keyword, words] = BOUNDS[kind];
    return `${words} ${valuesOf(schema, keyword).map(show).join(", ")}`;
  }
  if (kind in COUNTS) {
    const [keyword, noun] = COUNTS[kind];
    const count = schema[keyword];
    return `must have at ${kind.startsWith("min") ? "least" : "most"} ` +
      `${count} ${noun}${count === 1 ? "" : "s"}`;
  }
  switch (kind) {
    case "type":
      return `must be ${
        [schema.type].flat().map((one) => TYPES[`${one}`] ?? `${one}`)
          .join(" or ")
      }`;
    case "required-property":
      return `lacks the key ${data.key}`;
    case "missing-dependency":
      return data.missingProperty === undefined
        ? "has a key that the schema forbids"
        : `lacks the key ${data.missingProperty}, which another key requires`;
    case "no-additional-properties":
      return `is not a key that the schema allows${
        suggest(`${data.property}`, Object.keys(schema.properties ?? {}))
      }`;
    case "invalid-property-name":
      return `may not have the key ${data.property}`;
    case "additional-items":
    case "invalid-data":
    case "unevaluated-items":
    case "unevaluated-property":
      return "is not allowed by the schema";
    case "any-of":
    case "one-of":
      return "fits none of the schema's alternatives";
    case "multiple-one-of":
      return "fits several of the schema's alternatives, and may fit only one";
    case "not":
      return `must not fit ${show(schema.not)}`;
    case "unique-items":
      return "breaks the rule that a list's items all differ";
    case "contains":
    case "contains-any":
    case "contains-array":
    case "contains-min":
      return `has too few items that fit ${show(schema.contains)}`;
    case "contains-max":
      return `has too many items that fit ${show(schema.contains)}`;
    default:
      return `does not fit the schema: ${message}`;
  }
}

/** An error with the place of its node, or else of the nearest one above. */
export function toFault(failure: Failure, { nodes }: View): RuleIssue {
  let { pointer } = failure.data;
  while (!nodes.has(pointer)) {
    pointer = pointer.slice(0, Math.max(0, pointer.lastIndexOf("/"))) || "#";
  }
  const node = nodes.get(pointer)!;
  const place = placeOf(node);
  const isAboutKey = /additional|unevaluated/.test(String(failure.code));
  const value = isContainer(node) || isAboutKey
    ? ""
    : ` ${
      node.type === "str"
        ? show(node.toJSON())
        : String(bigintOf(node) ?? node.toJSON())
    }`;
  const message = `${place.path || "The root"}${value} ${wordsFor(failure)}`;
  return { ...place, message };
}
