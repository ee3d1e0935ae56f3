// Keeps the anchors, aliases, merge keys and spellings of nodes copied from another YAML text.
import {
  type CodecContext,
  type Key,
  Origin,
  type Param,
} from "../../lib/plugin/mod.ts";
import type { Anchors } from "./anchors.ts";
import { pathOf, resolvedMembers, sourceOf, tagOf } from "./document.ts";
import type { YamlDocument } from "./document.ts";
import { needsNoQuotes } from "./scalars.ts";
import type { Syntax } from "./syntax.ts";

/** Tracks the anchors and aliases that are copied into a text while it is printed. */
export class Imports {
  /** The paths that followed an anchor, and are written as values. */
  readonly flattened: string[] = [];
  readonly #brought = new Map<string, Syntax>();

  constructor(
    readonly anchors: Anchors,
    readonly keepsLinks: boolean,
    readonly context: CodecContext,
  ) {}

  #source(node: Param | undefined): ReturnType<typeof sourceOf> {
    const source = node && sourceOf(node);
    return source?.from === this.anchors.document ? undefined : source;
  }

  /** Whether an anchor of another text is here too, with its old or its new value. */
  #has(from: YamlDocument, target: Syntax | undefined): boolean {
    if (!target || !this.keepsLinks) return false;
    if (this.#brought.get(target.anchor!) === target) return true;
    const { document } = this.anchors;
    const own = document.parsed.anchors.get(target.anchor!);
    if (!own || pathOf(own) !== pathOf(target)) return false;
    const value = from.read(target);
    return [document.read(own), this.anchors.current(own)].some((one) =>
      one?.equals(value)
    );
  }

  /** The anchor to write on a node, if its name is free. */
  anchor(node: Param): string | undefined {
    const { from, syntax } = this.#source(node) ?? {}, name = syntax?.anchor;
    const isFree = name && this.keepsLinks && !this.#brought.has(name) &&
      !this.anchors.document.parsed.anchors.has(name);
    if (!isFree || from!.isBorrowed(node)) return undefined;
    this.#brought.set(name, syntax);
    return name;
  }

  /** The alias that a node was read from, if it means the same here. */
  alias(node: Param): string | undefined {
    const { from, syntax } = this.#source(node) ?? {};
    return from?.follows(node) && this.#has(from, syntax!.target)
      ? `*${syntax!.target!.anchor}`
      : undefined;
  }

  /** A struct's merge keys, and the members that they do not bring. */
  merges(node: Param): [string[], [Key, Param][]] | undefined {
    const { from, syntax } = this.#source(node) ?? {};
    const merges = syntax?.members?.filter((one) => one.isMerge) ?? [];
    const aliases = (merge: Syntax) => merge.members ?? [merge];
    const isKept = merges.length > 0 &&
      merges.flatMap(aliases).every((one) => this.#has(from!, one.target)) &&
      resolvedMembers(syntax!).every(({ key }) => node.has(key!));
    if (!isKept) return undefined;
    const lines = merges.map((merge) => {
      const names = aliases(merge).map((one) => `*${one.target!.anchor}`);
      return merge.members ? `<<: [${names.join(", ")}]` : `<<: ${names}`;
    });
    const isBrought = ([key, child]: [Key, Param]) => {
      const own = from!.syntaxOf(child);
      return own?.key === key && own.parent !== syntax && from!.follows(child);
    };
    return [lines, node.entries().filter((entry) => !isBrought(entry))];
  }

  /**
   * The original text of a moved scalar, if respelling it could change it for
   * its tag or for PyYAML.
   */
  spelling(node: Param, inFlow: boolean): string | undefined {
    const { from, syntax } = sourceOf(node) ?? {};
    if (!from || !syntax) return undefined;
    const doubt = from.doubt(syntax), value = syntax.target ?? syntax;
    if (!(doubt || tagOf(value)) || value.style !== "plain") return undefined;
    if (!node.equals(from.read(syntax))) return undefined;
    const text = from.text.slice(value.start, value.end);
    const fits = value.version === this.anchors.document.parsed.root.version &&
      !/[\r\n]/.test(text) && (!inFlow || doubt || needsNoQuotes(text, true));
    if (fits) return text;
    if (doubt) this.context.warn(doubt, { path: node.path });
  }

  /** Notes that a node is written as its value. */
  noteValue(node: Param): void {
    const from = this.#source(node)?.from, { parent } = node;
    const isInside = parent && Origin.of(parent) === from &&
      from?.follows(parent);
    if (from?.follows(node) && !isInside) this.flattened.push(node.path);
  }
}
