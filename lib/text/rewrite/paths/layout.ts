// Decides how each node of a tree is written where keys may be paths, and in what order.
import { isContainer, keyText, Origin, type Param } from "../../../tree/mod.ts";
import { PathText, type Slot, type Steps } from "./origin.ts";
import type { PathPrinter } from "./printer.ts";

/** A value or a section to write. */
export interface Entry {
  node: Param;
  path: Steps;
  isSection: boolean;
  /** The offset in the old text at which it belongs. */
  rank: number;
}

const stepsIn = (node: Param) =>
  node.entries().map(([key, child]): [string | number, Param] => [
    node.type === "list" ? key : keyText(key),
    child,
  ]);

export class Layout {
  readonly #models = new Map<Param, Slot | undefined>();

  constructor(
    readonly root: Param,
    readonly origin: PathText | undefined,
    readonly printer: PathPrinter,
  ) {}

  /** Where a node was read, in this text or another of its format. */
  slotOf(node: Param): Slot | undefined {
    const from = Origin.of(node);
    return from instanceof PathText && from.printer === this.printer
      ? from.slots[from.positionOf(node)]
      : undefined;
  }

  /**
   * The node whose layout a node copies: itself as read, what was at its path, or a
   * list's last item.
   */
  modelOf(node: Param): Slot | undefined {
    const own = this.slotOf(node), { parent } = node;
    if (own || !parent || node === this.root) return own;
    if (!this.#models.has(node)) {
      const old = this.modelOf(parent)?.members;
      for (const [step, child] of stepsIn(parent)) {
        const last = parent.type === "list" ? (old?.size ?? 0) - 1 : step;
        this.#models.set(child, old?.get(step) ?? old?.get(last));
      }
    }
    return this.#models.get(node);
  }

  /** A container keeps its model's form if it can. A new one is a section. */
  #formOf(node: Param, outer: Slot["form"], isInline: boolean): Slot["form"] {
    if (!isContainer(node)) return "value";
    if (!this.printer.header) {
      const isDotted = node.type === "struct" && node.length > 0 &&
        !this.modelOf(node)?.written?.inside;
      return isDotted ? "dotted" : "value";
    }
    if (node.parent!.type === "list") return "section";
    const form = this.modelOf(node)?.form ?? outer;
    if (form === "value" || (form === "section" && isInline)) return "value";
    if (node.type === "struct") {
      return form === "dotted" && node.length === 0 ? "value" : form;
    }
    const isTable = form === "section" && node.length > 0 &&
      [...node].every((item) => item.type === "struct");
    return isTable ? "section" : "value";
  }

  /**
   * The values written in a container, or else all the sections below it. Those
   * that stay keep their old order, however they were scattered. Any other
   * follows all of the siblings before it.
   */
  #entries(top: Param, wantsSections: boolean, isInline: boolean): Entry[] {
    const found: Entry[] = [];
    const inText = (slot?: Slot) =>
      slot?.origin === this.origin ? slot : undefined;
    const visit = (
      node: Param,
      form: Slot["form"],
      path: Steps,
      slot: Slot | undefined,
      rank: number,
    ): number => {
      rank = slot?.first ?? rank;
      const isSection = form === "section";
      const isWritten = node !== top &&
        (isSection ? this.#needsHeader(node) : form === "value");
      if (isWritten) {
        rank = slot?.written?.start ?? rank;
        found.push({ node, path, isSection, rank });
      }
      if (form === "value") return rank;
      const members = stepsIn(node).flatMap(([step, child]) => {
        const inner = this.#formOf(child, form, isInline);
        if (inner === (wantsSections ? "value" : "section")) return [];
        const own = inText(this.slotOf(child));
        const old = slot && own?.parent === slot
          ? own
          : node.type === "struct"
          ? slot?.members?.get(step)
          : undefined;
        return { step, child, inner, old, first: old?.first ?? -1 };
      });
      let last = -1;
      members.forEach(({ step, child, inner, old, first }, i) => {
        const next = members[i + 1]?.first;
        const stays = first > last && !(next > last && next < first);
        if (stays) last = first;
        const place = stays ? old : undefined;
        rank = Math.max(
          rank,
          visit(child, inner, [...path, step], place, rank),
        );
      });
      return rank;
    };
    visit(
      top,
      isInline ? "dotted" : "section",
      [],
      inText(this.slotOf(top)),
      0,
    );
    return found.sort((a, b) => a.rank - b.rank);
  }

  /** A struct goes without a header if it had none and those below imply it. */
  #needsHeader(node: Param): boolean {
    if (node.type === "list") return false;
    return node.parent!.type === "list" || node.length === 0 ||
      this.slotOf(node)?.written?.isSection ||
      [...node].some((one) =>
        this.#formOf(one, "section", false) !== "section"
      );
  }

  /** The values written in the root, in a section or between a struct's brackets. */
  valuesIn(node: Param, isInline = false): Entry[] {
    return this.#entries(node, false, isInline);
  }

  /** The root's values, and then every section. */
  topLevel(): Entry[] {
    return this.valuesIn(this.root).concat(
      this.#entries(this.root, true, false),
    );
  }
}
