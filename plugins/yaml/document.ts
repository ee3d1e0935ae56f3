// A YAML text as a tree, with its aliases and merge keys resolved.
import {
  type CodecContext,
  type DecodeContext,
  isContainer,
  lineAndColumn,
  type Members,
  Origin,
  type Param,
  type Place,
  TextOrigin,
  type TextRange,
} from "../../lib/plugin/mod.ts";
import { mergeSources, parse, type Parsed, scalarText } from "./parse.ts";
import {
  disagreement,
  readPlain,
  readTagged,
  type Version,
} from "./scalars.ts";
import type { Syntax } from "./syntax.ts";

/** One place in the tree. An anchored value has one for each path to it. */
interface Slot {
  syntax: Syntax;
  /** Whether it is reached through an alias or a merge key. */
  isBorrowed: boolean;
  children?: number[];
}

/** The version that the user chose, if any. */
export function versionOption(context: CodecContext): Version | undefined {
  const { version } = context.options;
  if (version === undefined) return undefined;
  if (/^1\.[12]$/.test(String(version))) return String(version) as Version;
  throw context.error(`The YAML version must be 1.1 or 1.2, not ${version}`);
}

/** A container's members, with each merge key replaced by the members that it adds. */
export function resolvedMembers({ members = [] }: Syntax): Syntax[] {
  if (!members.some((one) => one.isMerge)) return members;
  const taken = new Set(members.filter((m) => !m.isMerge).map((m) => m.key));
  return members.flatMap((member) =>
    !member.isMerge ? member : mergeSources(member).flatMap(resolvedMembers)
      .filter(({ key }) => !taken.has(key) && taken.add(key))
  );
}

/** The path at which a value is written, for messages. */
export function pathOf(syntax: Syntax): string {
  let path = "";
  for (let one = syntax; one.parent; one = one.parent) {
    const step = one.key === undefined
      ? `[${one.parent.members!.indexOf(one)}]`
      : `.${one.key}`;
    path = step + path;
  }
  return path.replace(/^\./, "") || "the root";
}

/** A value's tag, except one such as `!!int` that only sets the node's type. */
export function tagOf(syntax: Syntax): string | undefined {
  const { tag, types } = syntax.target ?? syntax;
  return !types || tag === "!!binary" ? tag : undefined;
}

/** The YAML text that a node was read from, and how it was written there. */
export function sourceOf(
  node: Param,
): { from: YamlDocument; syntax: Syntax } | undefined {
  const from = Origin.of(node);
  if (!(from instanceof YamlDocument)) return undefined;
  return { from, syntax: from.syntaxOf(node)! };
}

export class YamlDocument extends TextOrigin {
  readonly #slots: Slot[];

  constructor(
    readonly text: string,
    readonly parsed: Parsed,
    readonly version: Version | undefined,
    file?: string,
    time?: number,
  ) {
    super(file, time);
    this.#slots = [{ syntax: parsed.root, isBorrowed: false }];
  }

  syntax(at: number): Syntax {
    return this.#slots[at].syntax;
  }

  /** How a node was written, if it is from this text. */
  syntaxOf(node: Param | undefined): Syntax | undefined {
    return node && this.#slots[this.positionOf(node)]?.syntax;
  }

  /** A new node with the original value of `syntax`. */
  read(syntax: Syntax): Param {
    return this.node(this.#slots.push({ syntax, isBorrowed: true }) - 1);
  }

  /** Whether a node from this text is reached through an alias or a merge key. */
  isBorrowed(node: Param): boolean {
    return this.#slots[this.positionOf(node)].isBorrowed;
  }

  override annotation(at: number): string {
    const tag = tagOf(this.syntax(at));
    return tag ? `the tag ${tag}` : "";
  }

  /** A container's text. A block's is indented to its column, which has a meaning. */
  #source({ style, start, end }: Syntax): string {
    let from = start;
    while (style === "block" && !"\r\n".includes(this.text[from - 1] ?? "\n")) {
      from--;
    }
    return " ".repeat(start - from) + this.text.slice(start, end);
  }

  override matches(at: number, other: this, otherAt: number): boolean {
    const [a, b] = [this.syntax(at), other.syntax(otherAt)];
    const isAlike = (a.kind === "list" || a.kind === "struct") &&
      a.style !== "pair" &&
      a.end - a.start === b.end - b.start && a.size === b.size &&
      a.kind === b.kind && a.style === b.style && a.version === b.version &&
      !a.tag && !b.tag;
    // The list of a stream's documents has no text of its own.
    if (!isAlike || (at === 0 && this.parsed.isStream)) return false;
    const source = this.#source(a);
    // An alias, a tag or a block scalar may depend on text outside the container.
    return source === other.#source(b) && !/[*!|>]/.test(source);
  }

  /** Whether a node has its value from an anchor, and so follows it. */
  follows(node: Param): boolean {
    const at = this.positionOf(node), slot = this.#slots[at];
    return slot !== undefined && (slot.isBorrowed || !!slot.syntax.target) &&
      (!Origin.isEdited(node) || node.equals(this.node(at)));
  }

  /** The spaces and comment after a value that is last on its line. */
  trail({ end, style, parent }: Syntax): string {
    if (style === "block" || (parent && parent.style !== "block")) return "";
    const rest = /[ \t]+#[^\r\n]*/y;
    rest.lastIndex = end;
    return rest.exec(this.text)?.[0] ?? "";
  }

  range(at: number): TextRange {
    const syntax = this.syntax(at), { key, style, members, isMerge } = syntax;
    const valueStart = syntax.headEnd;
    const start = at === 0 ? valueStart : syntax.head;
    let last = syntax;
    while (last.style === "block" && last.members) last = last.members.at(-1)!;
    const end = last.end + this.trail(last).length;
    if (!members || isMerge || style === "pair") {
      return { key, start, valueStart, end, isWhole: true };
    }
    return style === "flow"
      ? {
        key,
        start,
        valueStart,
        end,
        inside: [syntax.start + 1, syntax.end - 1],
      }
      : { key, start, valueStart, end: valueStart, bodyEnd: end };
  }

  /** The members that are written in a container, its merge keys among them. */
  children(at: number): number[] {
    const slot = this.#slots[at], { members = [] } = slot.syntax;
    return slot.children ??= members.map((syntax) =>
      this.#slots.push({ syntax, isBorrowed: slot.isBorrowed }) - 1
    );
  }

  override expand(at: number): Members {
    const syntax = this.syntax(at), value = syntax.target ?? syntax;
    const members = resolvedMembers(value), written = this.children(at);
    const own = members === syntax.members
      ? undefined
      : new Map(written.map((child) => [this.syntax(child), child]));
    const nodes = members.map((member, i) =>
      this.node(
        (own ? own.get(member) : written[i]) ??
          this.#slots.push({ syntax: member, isBorrowed: true }) - 1,
      )
    );
    if (value.kind === "list") return { nodes };
    return { nodes, keys: members.map(({ key }) => key!) };
  }

  node(at: number): Param {
    const syntax = this.syntax(at).target ?? this.syntax(at);
    const { kind, style, types, version } = syntax;
    if (kind === "list") return this.list(at);
    if (kind === "struct") return this.struct(at);
    const text = scalarText(this.text, syntax);
    if (types) return this.scalar(at, ...readTagged(text, types, version)!);
    if (style !== "plain") return this.scalar(at, "str", text);
    return this.scalar(at, ...readPlain(text, version));
  }

  override locate(at: number): Place {
    const { style, members, key, head, start } = this.syntax(at);
    const isUnderKey = members && style === "block" && key !== undefined;
    return lineAndColumn(this.text, isUnderKey ? head : start);
  }

  /** Says how YAML 1.1 and 1.2 read a value differently, unless a version was chosen. */
  doubt(syntax: Syntax): string | undefined {
    const value = syntax.target ?? syntax;
    const isOpen = !this.version && value.version === "1.2" &&
      value.style === "plain" && !value.tag;
    const found = isOpen && disagreement(scalarText(this.text, value));
    return found
      ? `${found}. Choose with --format-option version=1.1 or 1.2`
      : undefined;
  }

  override warnOnConvert(
    root: Param,
    warn: (text: string, place: Place) => void,
    format?: string,
  ): void {
    const seen = new Set<Syntax | string>();
    const visit = (node: Param): void => {
      const own = this.syntaxOf(node), syntax = own?.target ?? own;
      const warnOnce = (about: Syntax | string, text: string) => {
        if (seen.has(about)) return;
        seen.add(about);
        const place = this.locate(this.positionOf(node));
        warn(text, { file: this.file, path: node.path, ...place });
      };
      const tag = syntax && tagOf(syntax);
      if (tag && format && format !== "yaml") {
        warnOnce(tag, `The tag ${tag} is dropped: only YAML keeps tags`);
      }
      if (isContainer(node)) return [...node].forEach(visit);
      const doubt = syntax && !Origin.isEdited(node) && this.doubt(syntax);
      if (doubt) warnOnce(syntax, doubt);
    };
    visit(root);
  }
}

export function decode(context: DecodeContext): Param {
  const text = context.text(), version = versionOption(context);
  const parsed = parse(text, version, context);
  return new YamlDocument(text, parsed, version, context.file, context.time)
    .node(0);
}
