import {
  isContainer,
  type Key,
  type Members,
  Origin,
  type Param,
  type Place,
  type ScalarType,
} from "../../tree/mod.ts";
import { lineAndColumn } from "../decode.ts";
import { checkParsed } from "./check.ts";

/**
 * Where a node stands in a text, in UTF-16 units. A container has either
 * brackets around its members, given as `inside`, or members on lines of their
 * own, which may lie anywhere in the text. The range of the second kind covers
 * only its header, and is empty if it has none.
 *
 * The second kind is printed anew in these cases:
 * - It loses its last member, and is not a section with a header.
 * - It lies within brackets, and it is edited or the members in those brackets are
 *   added to, removed or moved. All that the brackets hold is then printed anew.
 * - It is renamed. But a section that holds no other container of this kind only
 *   gets a new header, from the printer's `key`.
 */
export interface TextRange {
  /** Its key, in a struct. */
  key?: Key;
  /** Where it starts, with its key or its list marker. */
  start: number;
  /** Where its value starts. The default is `start`. */
  valueStart?: number;
  /** Where its value ends, before any separator or comment. */
  end: number;
  /** `[start, end]` of what lies between a container's brackets or tags. */
  inside?: readonly [number, number];
  /** Whether it takes the lines that follow it, as `[name]` does in INI. */
  isSection?: boolean;
  /**
   * Where its members end, if they all follow its header, as indented ones do.
   * It then moves as one piece, and any value can be written over it.
   */
  bodyEnd?: number;
  /** Whether it is a container that is kept or printed whole, as a reference is. */
  isWhole?: boolean;
}

/** A text whose nodes are made when they are reached. The root is number 0. */
export abstract class TextOrigin extends Origin {
  /** The whole text. */
  abstract readonly text: string;
  /** Where the node at `at` stands. */
  abstract range(at: number): TextRange;
  /** The numbers of a container's members. */
  abstract children(at: number): number[];
  /** Makes the node at `at` as it was read. */
  abstract node(at: number): Param;

  /** Warns of what may be misread or lost when a tree is converted to `format`. */
  warnOnConvert?(
    root: Param,
    warn: (text: string, place: Place) => void,
    format?: string,
  ): void;

  /** Makes the children of the container at `at`. */
  override expand(at: number): Members {
    const children = this.children(at);
    const nodes = children.map((child) => this.node(child));
    if (this.node(at).type === "list") return { nodes };
    return { nodes, keys: children.map((child) => this.range(child).key!) };
  }

  /** The line and column of the value at `at`. */
  override locate(at: number): Place {
    const { start, valueStart = start } = this.range(at);
    return lineAndColumn(this.text, valueStart);
  }
}

/** A node as a parser found it: a scalar, or the members of a struct or list. */
export type ParsedNode =
  & TextRange
  & ({ value: Param } | { members: ParsedNode[] } | { items: ParsedNode[] });

function checkAll(root: ParsedNode, length: number): void {
  const nodes = [root];
  for (const node of nodes) {
    checkParsed(node, node.key, length);
    if ("value" in node) continue;
    for (const one of "items" in node ? node.items : node.members) {
      nodes.push(one);
    }
  }
}

class ParsedText extends TextOrigin {
  readonly text: string;
  readonly #nodes: ParsedNode[];
  readonly #children = new Map<number, number[]>();

  constructor(root: ParsedNode, input: TextInput) {
    super(input.file, input.time);
    this.text = input.text();
    this.#nodes = [root];
    checkAll(root, this.text.length);
  }

  override locate(at: number): Place {
    return { line: super.locate(at).line };
  }

  range(at: number): TextRange {
    return this.#nodes[at];
  }

  children(at: number): number[] {
    const node = this.#nodes[at];
    if ("value" in node) return [];
    if (!this.#children.has(at)) {
      const found = "items" in node ? node.items : node.members;
      this.#children.set(at, found.map((one) => this.#nodes.push(one) - 1));
    }
    return this.#children.get(at)!;
  }

  node(at: number): Param {
    const node = this.#nodes[at];
    if (!("value" in node)) {
      return "items" in node ? this.list(at) : this.struct(at);
    }
    return this.scalar(at, node.value.type as ScalarType, node.value.value);
  }
}

/** The part of a codec's `DecodeContext` that gives the text. */
export interface TextInput {
  /** The file, for messages. */
  readonly file: string | undefined;
  /** When the file was last changed, in microseconds since 1970. */
  readonly time: number;
  /** The whole text. */
  text(): string;
}

/** Makes a tree that knows its lines, and whose layout `rewriteText` can keep. */
export function treeFromText(root: ParsedNode, context: TextInput): Param {
  return new ParsedText(root, context).node(0);
}

/** Whether the edits in a node do more than set the values of scalars. */
export const isReshapedWithin = (node: Param): boolean =>
  isContainer(node) && Origin.isEdited(node) &&
  (Origin.isReshaped(node) || [...node].some(isReshapedWithin));

/** The text that a tree was read from, if it was by the codec that is writing it. */
export function textOriginOf(
  root: Param,
  context: { readonly originalText: string | undefined },
): TextOrigin | undefined {
  const origin = Origin.of(root);
  return origin instanceof TextOrigin && origin.text === context.originalText
    ? origin
    : undefined;
}
