// Rewrites a container whose members lie between brackets or tags.
import { isContainer, Origin, type Param } from "../../tree/mod.ts";
import { hasLines, indentIn, matchMembers, type Rewriting } from "./members.ts";
import type { PrintPlace } from "./printer.ts";

/** The white space and comments that go with one member. */
interface Margins {
  /** The lines above the member, and its indent. */
  lead: string;
  /** What stands between the value and its separator. */
  tail: string;
  /** What follows on the same line, such as a comment. */
  trail: string;
}

/** Shares out the text between a container's members. */
function marginsOf({ origin, printer }: Rewriting, at: number, old: number[]) {
  const pieces = new RegExp(`(${printer.comment.source})|\\S|[\\r\\n]`, "g");
  const find = (gap: string, chars: string) =>
    gap.matchAll(pieces).find(([text, comment]) =>
      !comment && chars.includes(text)
    )?.index ?? -1;
  const mark = printer.separator?.trim() ?? "";
  const opening: Margins = { lead: "", tail: "", trail: "" };
  const margins: Margins[] = [];
  let [from, close] = origin.range(at).inside!;
  let endsInMark = false;

  /** Gives the last member its share of the gap up to `to`, and returns the rest. */
  function share(to: number): string {
    const last = margins.at(-1) ?? opening;
    const markAt = mark ? find(origin.text.slice(from, to), mark) : -1;
    endsInMark = markAt >= 0;
    if (endsInMark) last.tail = origin.text.slice(from, from + markAt);
    const gap = origin.text.slice(from + markAt + 1, to);
    last.trail = gap.slice(0, Math.max(0, find(gap, "\r\n")));
    return gap.slice(last.trail.length);
  }

  for (const child of old) {
    const { start, end } = origin.range(child);
    margins.push({ lead: share(start), tail: "", trail: "" });
    from = end;
  }
  const foot = share(close);
  return { head: opening.trail, margins, foot, mark, endsInMark };
}

function withSameMembers(
  { origin, value }: Rewriting,
  node: Param,
  { indent, depth }: PrintPlace,
): string | undefined {
  let [from, to] = origin.range(origin.positionOf(node)).inside!;
  let [text, isInline] = ["", true];
  for (const [index, child] of Origin.editedIn(node)) {
    const over = origin.positionOf(child), range = origin.range(over);
    if (!range.inside && !range.isWhole && isContainer(child)) return undefined;
    const { start, valueStart = start } = range;
    const key = node.type === "list" ? index : range.key;
    const before = origin.text.slice(from, valueStart);
    const own = indentIn(before);
    isInline &&= own === undefined;
    indent = own ?? indent;
    const place = {
      key,
      oldKey: key,
      over,
      indent,
      depth: depth + 1,
      isInline,
    };
    text += before + value(child, place);
    from = range.end;
  }
  return text + origin.text.slice(from, to);
}

function withOtherMembers(
  run: Rewriting,
  node: Param,
  { indent, depth }: PrintPlace,
): string | undefined {
  const { origin, printer, newline } = run;
  const at = origin.positionOf(node), old = origin.children(at);
  const isScattered = node.type === "struct" &&
    old.some((child) => hasLines(run, child));
  if (isScattered) return undefined;
  const { head, margins, foot, mark, endsInMark } = marginsOf(run, at, old);
  if (mark && (head + foot).trim() === "") {
    if (node.length === 0) return "";
    if (old.length === 0) return undefined;
  }
  // With separators, the space on a line belongs to a position, not a member.
  const leadAt = (i: number, own?: string): string => {
    if (own !== undefined && (!mark || /\S|[\r\n]/.test(own))) return own;
    const { lead } = (mark && margins[i]) || margins.at(-1) || {};
    if (lead === undefined) return newline + indent + (printer.indent ?? "");
    const usual = indentIn(lead);
    if (usual !== undefined) return newline + usual;
    if (!mark) return "";
    return i > 0 && old.length === 1
      ? printer.separator!.slice(mark.length)
      : /^\s*/.exec(lead)![0];
  };
  const comments = new RegExp(printer.comment.source, "g");
  let [text, trail] = [head, head];
  /** Starts a new line if a comment would otherwise swallow what comes next. */
  const append = (lead: string): void => {
    const isOpen = !/^[\r\n]/.test(lead) &&
      `${trail}\0`.match(comments)?.at(-1)?.endsWith("\0");
    text += isOpen ? newline + indent + lead : lead;
  };
  // The text before a value spells its key, and is of no use under another.
  const entries = printer.members?.(node) ?? node.entries();
  const matches = matchMembers(origin, node, entries, old, (_, at) => {
    const { start, valueStart = start } = origin.range(at);
    return valueStart === start;
  });
  entries.forEach(([key, child], i) => {
    const index = matches[i], margin: Margins | undefined = margins[index];
    const range = margin && origin.range(old[index]);
    const lead = index === i ? margin.lead : leadAt(i, margin?.lead);
    const own = indentIn(lead);
    const isOwn = old[index] === origin.positionOf(child);
    const place = {
      key,
      oldKey: !isOwn ? undefined : node.type === "list" ? index : range.key,
      over: old[index],
      indent: own ?? indent,
      depth: depth + 1,
      isInline: own === undefined,
    };
    append(lead);
    text += range
      ? origin.text.slice(range.start, range.valueStart ?? range.start)
      : printer.key?.(child, place) ?? "";
    trail = margin?.trail ?? "";
    text += run.value(child, place) + (margin?.tail ?? "") +
      (endsInMark || i < matches.length - 1 ? mark : "") + trail;
  });
  const needsLine = !mark && old.length === 0 && node.length > 0 &&
    indentIn(foot) === undefined;
  append(needsLine ? foot + newline + indent : foot);
  return text;
}

/**
 * The text of an edited container, with its brackets. It is printed anew if it
 * has no layout to keep, or the edit reaches a member with no range of its own.
 */
export function rewriteBrackets(
  run: Rewriting,
  node: Param,
  place: PrintPlace,
): string {
  const { text } = run.origin;
  const range = run.origin.range(run.origin.positionOf(node));
  const inner = Origin.isReshaped(node) || run.printer.members?.(node)
    ? withOtherMembers(run, node, place)
    : withSameMembers(run, node, place);
  if (inner === undefined) return run.printer.value(node, place);
  return text.slice(range.valueStart ?? range.start, range.inside![0]) + inner +
    text.slice(range.inside![1], range.end);
}
