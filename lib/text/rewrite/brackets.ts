// Rewrites a container whose members lie between brackets or tags.
import { isContainer, Origin, type Param } from "../../tree/mod.ts";
import { hasLines, indentIn, matchMembers, type Rewriting } from "./members.ts";
import type { PrintContext } from "./printer.ts";

/** The white space and comments between two members, or a member and a bracket. */
interface Gap {
  /** What stands between the earlier value and its separator. */
  tail: string;
  /** Whether there is a separator. */
  hasMark: boolean;
  /** What follows on the same line, such as a comment. */
  trail: string;
  /** The lines above the later member, and its indent. */
  lead: string;
}

/** How many pieces of text are joined at a time. Each `+` would leave an object behind. */
const PIECES = 4096;

/** The gap before each member of a container, and then the one after the last. */
function gapsOf(
  { origin, printer }: Rewriting,
  at: number,
  old: number[],
): Gap[] {
  const pieces = new RegExp(`(${printer.comment.source})|\\S|[\\r\\n]`, "g");
  const find = (gap: string, chars: string) =>
    gap.matchAll(pieces).find(([text, comment]) =>
      !comment && chars.includes(text)
    )?.index ?? -1;
  const mark = printer.separator?.trim() ?? "";
  function split(text: string): Gap {
    const markAt = mark ? find(text, mark) : -1;
    const rest = text.slice(markAt + 1);
    const trail = rest.slice(0, Math.max(0, find(rest, "\r\n")));
    const tail = text.slice(0, Math.max(0, markAt));
    return {
      tail,
      hasMark: markAt >= 0,
      trail,
      lead: rest.slice(trail.length),
    };
  }
  const gaps: Gap[] = [];
  let [from, close] = origin.range(at).inside!;
  let last: string | undefined;
  for (let i = 0; i <= old.length; i++) {
    const range = i < old.length ? origin.range(old[i]) : undefined;
    const text = origin.text.slice(from, range?.start ?? close);
    gaps.push(text === last ? gaps[i - 1] : split(last = text));
    from = range?.end ?? close;
  }
  return gaps;
}

function withSameMembers(
  { origin, value }: Rewriting,
  node: Param,
  { indent, depth }: PrintContext,
): string | undefined {
  let [from, to] = origin.range(origin.positionOf(node)).inside!;
  let [text, isInline] = ["", true];
  for (const [index, child] of Origin.editedIn(node)) {
    const at = origin.positionOf(child), range = origin.range(at);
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
      replacedAt: at,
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
  { indent, depth }: PrintContext,
): string | undefined {
  const { origin, printer, newline } = run;
  const at = origin.positionOf(node), old = origin.children(at);
  const isScattered = node.type === "struct" &&
    old.some((child) => hasLines(run, child));
  if (isScattered) return undefined;
  const gaps = gapsOf(run, at, old), mark = printer.separator?.trim() ?? "";
  const head = gaps[0].trail;
  const { lead: foot, hasMark: endsInMark } = gaps[old.length];
  if (mark && (head + foot).trim() === "") {
    if (node.length === 0) return "";
    if (old.length === 0) return undefined;
  }
  // With separators, the space on a line belongs to a position, not a member.
  const leadAt = (i: number, own?: string): string => {
    if (own !== undefined && (!mark || /\S|[\r\n]/.test(own))) return own;
    const lead = gaps[mark && i < old.length ? i : old.length - 1]?.lead;
    if (lead === undefined) return newline + indent + (printer.indent ?? "");
    const usual = indentIn(lead);
    if (usual !== undefined) return newline + usual;
    if (!mark) return "";
    return i > 0 && old.length === 1
      ? printer.separator!.slice(mark.length)
      : /^\s*/.exec(lead)![0];
  };
  const comments = new RegExp(printer.comment.source, "g");
  const pieces = [head];
  let [text, trail] = ["", head];
  /** Starts a new line if a comment would otherwise swallow what comes next. */
  const append = (lead: string): void => {
    const isOpen = trail !== "" && !/^[\r\n]/.test(lead) &&
      `${trail}\0`.match(comments)?.at(-1)?.endsWith("\0");
    pieces.push(isOpen ? newline + indent + lead : lead);
  };
  // The text before a value spells its key, and is of no use under another.
  const entries = printer.members?.(node) ?? node.entries();
  const matches = matchMembers(origin, node, entries, old, (_, at) => {
    const { start, valueStart = start } = origin.range(at);
    return valueStart === start;
  });
  entries.forEach(([key, child], i) => {
    const index = matches[i], isNew = index < 0;
    const before = isNew ? undefined : gaps[index];
    const after = isNew ? undefined : gaps[index + 1];
    const range = isNew ? undefined : origin.range(old[index]);
    const lead = index === i ? before!.lead : leadAt(i, before?.lead);
    const own = indentIn(lead);
    const isOwn = old[index] === origin.positionOf(child);
    const place = {
      key,
      oldKey: !isOwn ? undefined : node.type === "list" ? index : range!.key,
      replacedAt: old[index],
      indent: own ?? indent,
      depth: depth + 1,
      isInline: own === undefined,
    };
    append(lead);
    pieces.push(
      range
        ? origin.text.slice(range.start, range.valueStart ?? range.start)
        : printer.key?.(child, place) ?? "",
      run.value(child, place),
      after?.tail ?? "",
      endsInMark || i < matches.length - 1 ? mark : "",
      trail = after?.trail ?? "",
    );
    if (pieces.length > PIECES) text += pieces.splice(0).join("");
  });
  const needsLine = !mark && old.length === 0 && node.length > 0 &&
    indentIn(foot) === undefined;
  append(needsLine ? foot + newline + indent : foot);
  return text + pieces.join("");
}

/**
 * The text of an edited container, with its brackets. It is printed anew if it
 * has no layout to keep, or the edit reaches a member with no range of its own.
 */
export function rewriteBrackets(
  run: Rewriting,
  node: Param,
  place: PrintContext,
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
