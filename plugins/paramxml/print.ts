import {
  type EncodeContext,
  hash40,
  hashHex,
  isContainer,
  type Key,
  keyText,
  limits,
  type Param,
  ParamError,
  toHash,
} from "../../lib/plugin/mod.ts";
import type { Dialect } from "./document.ts";
import { ELEMENTS } from "./elements.ts";
import { floatText } from "./float_text.ts";

/** How new elements are written. */
export interface Style extends Omit<Dialect, "isPortable"> {
  newline: string;
  /** One level of indent. */
  unit: string;
  /** Whether to refuse what ARCropolis would misread. */
  asPatch: boolean;
}

/** What marks an element's place: a struct member's key or a list item's index. */
export type Label = { key: Key } | { index: number } | undefined;

/** A name that every reader takes as it is spelt. */
const PLAIN_NAME = /^(?!0x)[^\s&<>"'\p{C}]([^&<>"'\p{C}]*[^\s&<>"'\p{C}])?$/u;
const ESCAPED = /[&<]|(?<=\]\])>|[^\P{Cc}\n\t]|^[ \n\t]|[ \n\t]$/gu;
const ENTITIES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
};

/** Writes elements, in pieces that are joined at the end. */
export class Printer {
  readonly #chunks: string[] = [];
  #parts: string[] = [];
  readonly #names = new Map<Key, string>();
  #hasWarned = false;

  constructor(readonly style: Style, readonly context: EncodeContext) {}

  write(text: string): void {
    if (this.#parts.push(text) < 4096) return;
    this.#chunks.push(this.#parts.join(""));
    this.#parts = [];
  }

  /** All that was written since the last call. */
  finish(): string {
    return this.#chunks.splice(0).join("") + this.#parts.splice(0).join("");
  }

  #fail(node: Param, reason: string): Error {
    const { path } = node;
    return this.context.error(`Cannot write ${path} as ParamXML: ${reason}`, {
      path,
    });
  }

  checkDepth(node: Param, depth: number): void {
    if (depth <= limits.depth) return;
    throw this.#fail(node, `it nests past the limit of ${limits.depth} levels`);
  }

  /** A hash by name only if the name hashes to it, so that readers need no labels. */
  name(key: Key, node: Param): string {
    let name = this.#names.get(key);
    if (name !== undefined) return name;
    let hash: number;
    try {
      hash = typeof key === "number" ? key : toHash(key);
    } catch (error) {
      throw error instanceof ParamError
        ? this.#fail(node, "its key is not a hash")
        : error;
    }
    name = this.style.asPatch && hash === hash40("dummy")
      ? "dummy"
      : keyText(key);
    if (!PLAIN_NAME.test(name) || hash40(name) !== hash) {
      name = hashHex(hash);
    }
    if (this.#names.size < 65_536) this.#names.set(key, name);
    return name;
  }

  #string(node: Param): string {
    const text = node.value as string;
    const escaped = text.replace(
      ESCAPED,
      (char) => ENTITIES[char] ?? `&#${char.charCodeAt(0)};`,
    );
    if (escaped !== text && this.style.asPatch) {
      throw this.#fail(
        node,
        "its text needs an entity, and ARCropolis decodes none. " +
          "A binary patch, such as a .prcx, can hold it",
      );
    }
    if (escaped !== text && !this.#hasWarned) {
      this.#hasWarned = true;
      this.context.warn(
        `The text of ${node.path} needs an entity, which prc-rs will not decode`,
      );
    }
    return escaped.replaceAll("\n", this.style.newline || "\n");
  }

  /** A scalar's value as the content of its element. */
  content(node: Param): string {
    const { type, value } = node;
    if (type === "str") return this.#string(node);
    if (type === "hash") return this.name(value as number, node);
    if (type === "bool" && this.style.capitals) return value ? "True" : "False";
    if (type !== "f32") return `${value}`;
    const text = floatText(value as number);
    return this.style.commas ? text.replace(".", ",") : text;
  }

  /** The attribute that gives an element its place, with a space in front. */
  attribute(label: Label, node: Param): string {
    if (!label) return "";
    return "key" in label
      ? ` hash="${this.name(label.key, node)}"`
      : ` index="${label.index}"`;
  }

  /** The comment for a row of a patch, if the `rowName` option knows its name. */
  #comment(node: Param): string {
    const { rowName } = this.context.options;
    const name = typeof rowName === "function" &&
      node.parent?.type === "list" && rowName(node);
    return name && /^[\w.]+$/.test(name) ? ` <!-- ${name} -->` : "";
  }

  /** Writes an element anew. Its first line is taken to be indented already. */
  element(node: Param, label: Label, indent: string, depth: number): void {
    const { type } = node;
    const name = ELEMENTS[type];
    if (!name) {
      throw this.#fail(
        node,
        `the format has no ${type} type. Give the value one of its types, as in ` +
          `Param.i32(1) or Param.f32(1.5), or convert with --like ORIGINAL`,
      );
    }
    const size = type === "list" && this.style.sizes
      ? ` size="${node.length}"`
      : "";
    const open = `<${name}${size}${this.attribute(label, node)}`;
    if (!isContainer(node)) {
      return this.write(`${open}>${this.content(node)}</${name}>`);
    }
    this.checkDepth(node, depth);
    if (node.length === 0) return this.write(`${open}/>`);
    const { newline, unit } = this.style;
    const inner = indent + unit;
    const keys = type === "struct" ? node.keys() : undefined;
    this.write(`${open}>${this.#comment(node)}`);
    let index = 0;
    for (const child of node) {
      this.write(newline + inner);
      const place = keys ? { key: keys[index] } : { index };
      this.element(child, place, inner, depth + 1);
      index++;
    }
    this.write(`${newline}${indent}</${name}>`);
  }
}
