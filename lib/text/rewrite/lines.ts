// Rewrites containers whose members have lines of their own, anywhere in a text.
import { isContainer, Origin, type Param } from "../../tree/mod.ts";
import { hasLines, matchMembers, type Rewriting } from "./members.ts";
import { TextOrigin, type TextRange } from "./origin.ts";
import type { PrintContext } from "./printer.ts";

type Span = [start: number, end: number];

/** Text that takes the place of a range. */
interface Edit {
  start: number;
  end: number;
  text: string;
  /** Whether what follows carries on the line, as after `- `, with no indent. */
  joins?: boolean;
}

/** The parts of a text within some spans, with the edits that fall there made. */
function applyEdits(text: string, spans: Span[], edits: Edit[]): string {
  edits.sort((a, b) => a.start - b.start || a.end - b.end);
  let [result, from, next, joins] = ["", 0, 0, false];
  const write = (piece: string): void => {
    if (joins) piece = piece.trimStart();
    joins &&= piece === "";
    result += piece;
  };
  for (const [start, end] of spans) {
    from = Math.max(from, start);
    while (edits[next]?.start <= end) {
      const edit = edits[next++];
      write(text.slice(from, edit.start) + edit.text);
      joins ||= edit.joins === true;
      from = Math.max(from, edit.end);
    }
    write(text.slice(from, end));
    from = Math.max(from, end);
  }
  return result;
}

class LineRewriter {
  /** The text, with a line end after its last line. */
  readonly text: string;
  readonly #comment: RegExp;
  /** The start of each line on which a value or a header ends. */
  #lastLines: Set<number> | undefined;
  /** The texts that lines are copied from. */
  readonly #sources = new Map<TextOrigin, LineRewriter>();

  constructor(readonly run: Rewriting) {
    const { text } = run.origin;
    this.text = /[^\r\n]/.test(text.slice(-1)) ? text + run.newline : text;
    this.#comment = new RegExp(`^\\s*(?:${run.printer.comment.source})\\s*$`);
  }

  #lineStart(at: number): number {
    while (at > 0 && !"\r\n".includes(this.text[at - 1])) at--;
    return at;
  }

  /** The start of the line after the one that a range ends on. */
  #lineEnd(end: number): number {
    const pattern = /\r\n?|\n/g;
    pattern.lastIndex = end - 1;
    return pattern.test(this.text) ? pattern.lastIndex : this.text.length;
  }

  /** The white space that would bring a line to the column of `at`. */
  #indent(at: number): string {
    return this.text.slice(this.#lineStart(at), at).replace(/\S/g, " ");
  }

  #startsLine(at: number): boolean {
    return this.text.slice(this.#lineStart(at), at).trim() === "";
  }

  /** A node and those in it that have lines of their own. */
  #withMembers(at: number): number[] {
    const inner = hasLines(this.run, at) ? this.run.origin.children(at) : [];
    return [at, ...inner.flatMap((child) => this.#withMembers(child))];
  }

  /** Takes in the comments right above a line, and the gap above a section. */
  #withComments(start: number, isSection?: boolean): number {
    const { origin } = this.run;
    this.#lastLines ??= new Set(
      this.#withMembers(0).map((at) => origin.range(at))
        .filter(({ start, end }) => start < end)
        .map(({ end }) => this.#lineStart(end - 1)),
    );
    for (const pattern of [this.#comment, ...isSection ? [/^\s*$/] : []]) {
      while (start > 0) {
        const size = this.text.endsWith("\r\n", start) ? 2 : 1;
        const above = this.#lineStart(start - size);
        const line = this.text.slice(above, start);
        if (this.#lastLines.has(above) || !pattern.test(line)) break;
        start = above;
      }
    }
    return start;
  }

  /** All the lines of a member, in order. They may overlap. */
  #spans(at: number): Span[] {
    const { origin } = this.run, { bodyEnd, start } = origin.range(at);
    const ranges: TextRange[] = bodyEnd === undefined
      ? this.#withMembers(at).map((one) => origin.range(one))
      : [{ start, end: bodyEnd }];
    return ranges
      .filter(({ start, end }) => start < end)
      .map(({ start, end, isSection }): Span => [
        this.#startsLine(start)
          ? this.#withComments(this.#lineStart(start), isSection)
          : start,
        this.#lineEnd(end),
      ]).sort((a, b) => a[0] - b[0]);
  }

  #withNewline(text: string): string {
    return text.replace(/\r?\n/g, this.run.newline);
  }

  /** Whether a node can be written over the member at `at`. */
  #fits(node: Param, at: number): boolean {
    const { origin, printer } = this.run;
    const { start, end, isSection, bodyEnd } = origin.range(at);
    if (bodyEnd !== undefined) return true;
    const isOwn = origin.positionOf(node) === at;
    if (!hasLines(this.run, at)) return isOwn || !printer.isSection?.(node);
    // Without members, only a section's header shows that a container is there.
    return isOwn && (node.length > 0 || (isSection === true && start < end));
  }

  /** Whether a section's header is the only text that spells its key. */
  #hasOneHeader(node: Param, at: number): boolean {
    const { origin, printer } = this.run;
    const { start, end, isSection } = origin.range(at);
    return isSection === true && start < end && hasLines(this.run, at) &&
      printer.key !== undefined && printer.isSection?.(node) === true &&
      !origin.children(at).some((child) => hasLines(this.run, child));
  }

  /** Adds the edits that turn the member at `at` into a node. */
  #editMember(
    node: Param,
    at: number,
    place: PrintContext,
    edits: Edit[],
  ): void {
    const { origin, printer } = this.run;
    const isOwn = origin.positionOf(node) === at;
    const { key, start, valueStart = start, end, bodyEnd } = origin.range(at);
    const isRenamed = node.parent?.type === "struct" && key !== place.key;
    if (isOwn && isRenamed && this.#hasOneHeader(node, at)) {
      const text = this.#withNewline(printer.key!(node, place).trim());
      edits.push({ start, end, text });
    } else if (isOwn && printer.renames && place.key !== place.oldKey) {
      edits.push({ start, end: valueStart, text: printer.key!(node, place) });
    }
    if (isOwn && !Origin.isEdited(node)) return;
    if (bodyEnd !== undefined && !(isOwn && node.length > 0)) {
      const text = this.#withNewline(printer.value(node, place));
      return void edits.push({ start: valueStart, end: bodyEnd, text });
    }
    if (hasLines(this.run, at)) return this.edit(node, place, edits);
    if (isOwn) {
      const text = this.run.value(node, place);
      const isKept = isContainer(node) || node.equals(origin.node(at));
      const own = isKept ? text : this.#withNewline(text);
      edits.push({ start: valueStart, end, text: own });
    } else if (isContainer(node) && !(printer.renames && key === place.key)) {
      edits.push({ start, end, text: this.#print(node, place) });
    } else {
      const text = this.#withNewline(printer.value(node, place));
      edits.push({ start: valueStart, end, text });
    }
  }

  #print(node: Param, place: PrintContext): string {
    const { printer } = this.run;
    const key = printer.key?.(node, place) ?? "";
    return this.#withNewline(key + printer.value(node, place));
  }

  /** The lines of a new member in the text that it was read from, if they will do. */
  #copy(node: Param, { key, indent }: PrintContext): string | undefined {
    const origin = Origin.of(node);
    const isCopied = origin instanceof TextOrigin && !Origin.isEdited(node) &&
      this.run.printer.copiesLines?.(node);
    if (!isCopied) return undefined;
    const source = this.#sources.get(origin) ??
      new LineRewriter({ ...this.run, origin });
    this.#sources.set(origin, source);
    const at = origin.positionOf(node), range = origin.range(at);
    const fits = range.key ===
        (node.parent!.type === "list" && !range.isSection ? undefined : key) &&
      source.#startsLine(range.start) && source.#indent(range.start) === indent;
    if (!fits) return undefined;
    return this.#withNewline(applyEdits(source.text, source.#spans(at), []));
  }

  /** Adds the edits of a container and of all that is in it. */
  edit(node: Param, outer: PrintContext, edits: Edit[]): void {
    const { origin, printer, newline } = this.run;
    const range = origin.range(origin.positionOf(node));
    const old = origin.children(origin.positionOf(node));
    const members = printer.members?.(node);
    const entries = members ?? node.entries();
    const placeOf = (
      i: number,
      index: number,
      model?: number,
    ): PrintContext => {
      const [key, child] = entries[i], at = old[index];
      const indent = model === undefined
        ? outer.indent
        : this.#indent(origin.range(model).start);
      const isOwn = at === origin.positionOf(child);
      const oldKey = isOwn ? origin.range(at).key ?? index : undefined;
      return {
        ...outer,
        key,
        oldKey,
        replacedAt: at,
        indent,
        depth: outer.depth + 1,
      };
    };
    // If every member is where it was, only the edited ones need a look.
    const isInPlace = !members && !Origin.isReshaped(node) &&
      entries.length === old.length &&
      entries.every(([, child], i) =>
        origin.positionOf(child) === old[i] &&
        (!Origin.isEdited(child) || this.#fits(child, old[i]))
      );
    if (isInPlace) {
      return entries.forEach(([, child], i) => {
        if (!Origin.isEdited(child)) return;
        this.#editMember(child, old[i], placeOf(i, i, old[i]), edits);
      });
    }
    // A copy under a new key must not take the lines of its original.
    const unrenamed = new Set(entries.map(([key, child]) => {
      const at = origin.positionOf(child);
      return at >= 0 && origin.range(at).key === key ? at : -1;
    }));
    const canRename = (child: Param, at: number) =>
      !unrenamed.has(at) &&
      (printer.renames
        ? !printer.isSection?.(child) === !origin.range(at).isSection
        : this.#hasOneHeader(child, at));
    const matches = matchMembers(origin, node, entries, old, canRename).map((
      index,
      i,
    ) => index >= 0 && this.#fits(entries[i][1], old[index]) ? index : -1);
    const hasMoved = matches.length !== old.length ||
      matches.some((index, i) => index !== i);
    const spans = hasMoved ? old.map((at) => this.#spans(at)) : [];
    const endOf = (index: number) =>
      spans[index].reduce((most, [, end]) => Math.max(most, end), 0);
    const isSection = (index: number) => origin.range(old[index]).isSection;
    const insert = (at: number, text: string) => ({ start: at, end: at, text });

    // Where the next member that is no section goes, and where the next that is.
    let plainAt = range.isSection && range.start < range.end
      ? this.#lineEnd(range.end)
      : spans[0]?.[0][0] ?? this.text.length;
    let sectionAt = spans.reduce(
      (most, _, i) => isSection(i) ? most : Math.max(most, endOf(i)),
      plainAt,
    );
    const joins = hasMoved && !this.#startsLine(plainAt);
    if (joins) edits.push({ ...insert(plainAt, ""), joins });
    const sections: Edit[] = [];
    const staying = new Set<number>();
    let last = -1;
    entries.forEach(([, child], i) => {
      const index = matches[i], at = old[index];
      const model = old[index >= 0 ? index : Math.max(last, 0)];
      const place = placeOf(i, index, model);
      const hasJumped = matches[i + 1] > last && matches[i + 1] < index;
      const leavesMarker = joins && index === 0 && i > 0;
      if (index > last && !hasJumped && !leavesMarker) {
        staying.add(last = index);
        this.#editMember(child, at, place, edits);
        if (!hasMoved) return;
        if (isSection(index)) sectionAt = Math.max(sectionAt, endOf(index));
        else plainAt = endOf(index);
        return;
      }
      let text: string;
      if (index < 0) {
        text = this.#copy(child, place) ??
          place.indent + this.#print(child, place) + newline;
      } else {
        const inner: Edit[] = [];
        this.#editMember(child, at, place, inner);
        text = this.#indent(spans[index][0][0]) +
          applyEdits(this.text, spans[index], inner);
      }
      if (index < 0 ? printer.isSection?.(child) : isSection(index)) {
        sections.push(insert(sectionAt, text));
      } else edits.push(insert(plainAt, text));
    });
    for (const section of sections) edits.push(section);
    spans.forEach((lines, index) => {
      if (staying.has(index)) return;
      for (const [start, end] of lines) edits.push({ start, end, text: "" });
    });
  }
}

/** The whole text, for a root that has no brackets. */
export function rewriteLines(
  run: Rewriting,
  root: Param,
  place: PrintContext,
): string {
  const rewriter = new LineRewriter(run), edits: Edit[] = [];
  rewriter.edit(root, place, edits);
  const text = applyEdits(rewriter.text, [[0, rewriter.text.length]], edits);
  const endsOpen = rewriter.text.length > run.origin.text.length;
  return endsOpen ? text.replace(/(\r\n?|\n)$/, "") : text;
}
