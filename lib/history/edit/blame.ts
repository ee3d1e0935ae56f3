// Walks back from a commit, and follows only the values that have not changed yet.
import { align, namedPath, rowNamer } from "../../diff/match/align.ts";
import { Likeness } from "../../diff/match/likeness.ts";
import { identify } from "../../diff/match/row_identity.ts";
import { type RowRules, rowRules } from "../../diff/match/rules.ts";
import { windowOf } from "../../diff/match/window.ts";
import { MemberIndex, stepPath } from "../../diff/route.ts";
import type { CommitEntry } from "../../plugin/store.ts";
import { childrenOf } from "../../tree/internal.ts";
import { isContainer, sameOrigin, selectAll } from "../../tree/mod.ts";
import type { Param, ParamContainer } from "../../tree/mod.ts";
import { mustFind, sliceUpTo } from "../commits.ts";
import { entryOf, type History, NO_CLASSES } from "../history.ts";
import type { BlameEntry, CommitRef } from "../options.ts";

/** The commits that are read at once from a store of records. */
const PAGE = 100;

interface Line {
  path: string;
  value: Param;
  entry?: CommitEntry;
}

/** A value, or a container of values, whose last change is yet to be found. */
interface Trace {
  /** Its position in its parent, in the commit that the walk has reached. */
  at: number;
  line?: Line;
  below: Trace[];
}

/** The trace of some nodes, with a line for each value in them. */
function traceOf(root: Param, wanted: Param[], lines: Line[]): Trace {
  const chosen = new Set(wanted);
  const onTheWay = new Set<Param>();
  for (const node of wanted) {
    for (let up: Param | undefined = node; up; up = up.parent) onTheWay.add(up);
  }
  function visit(node: Param, at: number, path: string, isIn: boolean): Trace {
    isIn ||= chosen.has(node);
    if (!isContainer(node) || node.length === 0) {
      const line = { path, value: node };
      lines.push(line);
      return { at, line, below: [] };
    }
    const rows = childrenOf(node);
    const members = new MemberIndex(node);
    const stepTo = node.type === "list"
      ? rowNamer(rows, identify([rows], false), rows)
      : (at: number) => members.step(at);
    const below = rows.flatMap((child, at) =>
      isIn || onTheWay.has(child)
        ? [visit(child, at, path + stepPath(stepTo(at), !path), isIn)]
        : []
    );
    return { at, below };
  }
  return visit(root, 0, namedPath(root), false);
}

function settle({ line, below }: Trace, entry: CommitEntry): false {
  if (line) line.entry = entry;
  for (const trace of below) settle(trace, entry);
  return false;
}

/** Blames `entry` for the values that differ from `old`, and says whether any are left. */
function stepBack(
  trace: Trace,
  [old, next]: [Param | undefined, Param],
  entry: CommitEntry,
  rules: RowRules,
): boolean {
  if (old?.type !== next.type) return settle(trace, entry);
  if (trace.line) return old.equals(next) || settle(trace, entry);
  if (sameOrigin(old, next)) return true;
  const whole = { a: old as ParamContainer, b: next as ParamContainer };
  const { a, b, offset } = windowOf(whole.a, whole.b) ??
    { ...whole, offset: 0 };
  const { pairs } = align(a, b, rules);
  const [before, after] = [childrenOf(a), childrenOf(b)];
  trace.below = trace.below.filter((child) => {
    const at = child.at - offset;
    if (at >= after.length) child.at += before.length - after.length;
    if (at < 0 || at >= after.length) return true;
    child.at = pairs[at] + offset;
    return stepBack(child, [before[pairs[at]], after[at]], entry, rules);
  });
  return trace.below.length > 0;
}

/** Each value under a path, with the commit that last changed it. */
export async function blame(
  history: History,
  name: CommitRef | undefined,
  path = "",
): Promise<BlameEntry[]> {
  const load = (id?: number) => history.load(id, NO_CLASSES);
  let next = await mustFind(history, name, load);
  const lines: Line[] = [];
  const trace = traceOf(next.tree, selectAll(next.tree, path, true), lines);
  let end = (await sliceUpTo(history, next.id))[1] - 1;
  for (let isOpen = true; isOpen && end > 0;) {
    const size = Math.min(end, history.keepsFiles ? PAGE : 1);
    const page = await history.loadAll(end -= size, size, NO_CLASSES);
    for (const old of page.reverse()) {
      const rules = rowRules([old.tree, next.tree], new Likeness(false));
      isOpen = stepBack(trace, [old.tree, next.tree], entryOf(next), rules);
      if (!isOpen) break;
      next = old;
    }
  }
  const first = entryOf(next);
  return lines.map(({ entry = first, ...line }) => ({ ...entry, ...line }));
}
