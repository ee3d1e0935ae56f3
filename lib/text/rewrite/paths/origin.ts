// A text in which a key may be a path, as in `a.b = 1` or `[a.b]`, read as a tree.
import {
  checkRoom,
  FormatError,
  MAX_DEPTH,
  type Members,
  type Param,
  type ScalarType,
} from "../../../tree/mod.ts";
import { lineAndColumn } from "../../decode.ts";
import { checkParsed } from "../check.ts";
import { type TextInput, TextOrigin, type TextRange } from "../origin.ts";
import type { PathPrinter } from "./printer.ts";

/** The keys and list indexes that lead to a member from what it is written in. */
export type Steps = readonly (string | number)[];

/** A value or a section as it is written. All but a list's items have a `path`. */
export type PathNode =
  & Pick<TextRange, "start" | "valueStart" | "end" | "inside" | "isSection">
  & { path?: readonly (string | number)[] }
  & ({ value: Param; annotation?: string } | { members: PathNode[] } | {
    items: PathNode[];
  });

/** One node of the tree. A container that only paths imply has no `written`. */
export interface Slot {
  origin: PathText;
  at: number;
  parent?: Slot;
  depth: number;
  /** Where the text first mentions it. */
  first: number;
  form: "value" | "dotted" | "section";
  isList: boolean;
  written?: PathNode;
  /** Whether it is written between brackets. */
  isInline?: boolean;
  /** Its members in the tree. */
  members?: Map<string | number, Slot>;
  /** The numbers of the members that are written in it. */
  children?: number[];
}

/** A path as one key, by which the rewriter matches written members. */
export const pathKey = (path: Steps, isSection = false): string =>
  JSON.stringify([isSection, typeof path.at(-1), namesIn(path)]);

/** A path without its list indexes. */
export const namesIn = (path: Steps): string[] =>
  path.filter((step) => typeof step === "string");

/** The bytes that a slot and its map of members take, roughly. */
const SLOT_BYTES = 400;

export class PathText extends TextOrigin {
  readonly text: string;
  readonly slots: Slot[] = [];

  constructor(
    members: PathNode[],
    input: TextInput,
    readonly printer: PathPrinter,
  ) {
    super(input.file, input.time);
    this.text = input.text();
    this.#fill(this.#slot(undefined, 0), { start: 0, end: 0, members });
  }

  #slot(parent: Slot | undefined, first: number): Slot {
    const depth = (parent?.depth ?? 0) + 1, at = this.slots.length;
    if (parent && parent.depth > MAX_DEPTH) throw this.#tooDeep(first);
    checkRoom(SLOT_BYTES, this.file);
    const form = "section", isList = false;
    this.slots.push({ origin: this, at, parent, depth, first, form, isList });
    return this.slots[at];
  }

  #refusal(reason: string, index: number): FormatError {
    const place = { file: this.file, ...lineAndColumn(this.text, index) };
    return new FormatError(reason, place);
  }

  #tooDeep(index: number): FormatError {
    const reason = `It nests past the limit of ${MAX_DEPTH} levels`;
    return this.#refusal(reason, index);
  }

  #clash({ path = [], start }: PathNode, other: Slot): FormatError {
    const { line } = lineAndColumn(this.text, other.first);
    return this.#refusal(
      `Cannot read ${
        path.join(".")
      }: it clashes with the key on line ${line}. ` +
        `A key may be given once, and hold either a value or other keys`,
      start,
    );
  }

  /** Gives a slot its text, and makes the slots of all that is written in it. */
  #fill(slot: Slot, written: PathNode): void {
    checkParsed(written, written.path, this.text.length);
    slot.written = written;
    if (slot.parent && !written.isSection) slot.form = "value";
    if ("value" in written) return;
    if (slot.depth > MAX_DEPTH) throw this.#tooDeep(written.start);
    slot.isList = "items" in written;
    const inner = "items" in written ? written.items : written.members;
    slot.children = inner.map((member, index) => {
      let own = slot;
      for (const step of member.path ?? [index]) {
        if (own !== slot && !member.isSection) own.form = "dotted";
        const isItem = typeof step === "number";
        const isClosed = own !== slot && own.written && !own.written.isSection;
        if (isClosed || (own.members && own.isList !== isItem)) {
          throw this.#clash(member, own);
        }
        own.isList = isItem;
        const members = own.members ??= new Map();
        if (!members.has(step)) {
          if (isItem && step !== members.size) {
            throw this.#refusal(
              `Expected item ${members.size} of the list, not item ${step}`,
              member.start,
            );
          }
          members.set(step, this.#slot(own, member.start));
        }
        own = members.get(step)!;
      }
      if (own.written || (own.members && !member.isSection)) {
        throw this.#clash(member, own);
      }
      own.isInline = written.inside !== undefined;
      this.#fill(own, member);
      return own.at;
    });
  }

  range(at: number): TextRange {
    const { written, first } = this.slots[at];
    if (!written?.path) return written ?? { start: first, end: first };
    const { start, valueStart, end, inside, isSection, path } = written;
    const key = pathKey(path, isSection);
    return { key, start, valueStart, end, inside, isSection };
  }

  children(at: number): number[] {
    return this.slots[at].children ?? [];
  }

  node(at: number): Param {
    const { written, isList } = this.slots[at];
    if (!written || !("value" in written)) {
      return isList ? this.list(at) : this.struct(at);
    }
    const { type, value } = written.value;
    return this.scalar(at, type as ScalarType, value);
  }

  override annotation(at: number): string {
    const { written } = this.slots[at];
    return (written && "value" in written && written.annotation) || "";
  }

  /** It compares what was parsed, since a table's lines may lie anywhere. */
  override matches(at: number, other: this, otherAt: number): boolean {
    const [a, b] = [this.slots[at], other.slots[otherAt]];
    const [x, y] = [a, b].map(({ written }) =>
      written && "value" in written ? written.value : undefined
    );
    if (x || y) {
      return !!x && !!y && x.equals(y) &&
        this.annotation(at) === other.annotation(otherAt);
    }
    if (a.isList !== b.isList || a.members?.size !== b.members?.size) {
      return false;
    }
    const theirs = b.members?.entries();
    for (const [step, slot] of a.members ?? []) {
      const [otherStep, otherSlot] = theirs!.next().value!;
      if (step !== otherStep || !this.matches(slot.at, other, otherSlot.at)) {
        return false;
      }
    }
    return true;
  }

  override expand(at: number): Members {
    const { members = new Map(), isList } = this.slots[at];
    const nodes = [...members.values()].map((slot) => this.node(slot.at));
    return isList ? { nodes } : { nodes, keys: [...members.keys()] };
  }
}

/**
 * Makes a tree of a text's top-level members and sections, whose keys may be
 * paths. It refuses a path that is given twice, or that has both a value and
 * members, as `log` does beside `log.level`. If a format allows those, keep each
 * key whole and use `treeFromText`.
 */
export function treeFromPaths(
  members: PathNode[],
  context: TextInput,
  printer: PathPrinter,
): Param {
  return new PathText(members, context, printer).node(0);
}
