// The loader finds a row by position alone, so in another version of a file a
// patch may land on the wrong row. Two signs show that: the row's comment names
// another row, or a complete row, as is written to add one, replaces an old one.
import {
  hash40,
  hashLabel,
  Origin,
  type Param,
  type PatchContext,
  TextOrigin,
} from "../../lib/plugin/mod.ts";

/** A comment of one word, just after a row's opening tag. paramkit writes these. */
const NAME_COMMENT = /[ \t]*<!--\s*([\w.]+)\s*-->/y;
/** The field by which a path such as `rows[kind=heron]` names its last row. */
const NAMING_FIELD = /\[(\w+)=[^[\]]*\]$/;
const ADVICE = "The patch may be for another version of the file";

function commentOf(item: Param): string | undefined {
  const origin = Origin.of(item);
  if (!(origin instanceof TextOrigin)) return undefined;
  const { inside } = origin.range(origin.positionOf(item));
  if (!inside) return undefined;
  NAME_COMMENT.lastIndex = inside[0];
  return NAME_COMMENT.exec(origin.text)?.[1];
}

/** Whether a cell holds a name. A hash needs no label for this. */
function holds(cell: Param | undefined, name: string): boolean {
  if (cell?.type !== "hash") return cell?.value === name;
  return cell.value === hash40(name) ||
    hashLabel(cell.value as number) === name;
}

/** What the names of one list start with, such as `fighter_kind_`. */
function prefixOf(cell: Param | undefined): string | undefined {
  const name = cell?.type === "hash"
    ? hashLabel(cell.value as number)
    : `${cell?.value}`;
  return /^[^_]+_[^_]+_/.exec(name)?.[0];
}

/**
 * Whether an item is a complete row. One that only holds changes may have every
 * key too, but then it repeats none of the old values.
 */
function isCompleteRow(item: Param, row: Param): boolean {
  return item.length >= row.length &&
    row.keys().every((key) => item.has(key)) &&
    row.entries().some(([key, cell]) => cell.equals(item.getAll(key)[0]));
}

/** Warns of the items of a patch's list that seem meant for other rows than theirs. */
export function warnOfMisplaced(
  rows: readonly Param[],
  items: readonly Param[],
  context: PatchContext,
): void {
  let field: string | undefined;
  const nameCell = (row: Param) =>
    field && row.type === "struct" ? row.getAll(field)[0] : undefined;
  items.slice(0, rows.length).forEach((item, at) => {
    const row = rows[at];
    if (item.type !== "struct" || row.type !== "struct") return;
    const comment = commentOf(item);
    if (!comment && !isCompleteRow(item, row)) return;
    field ??= NAMING_FIELD.exec(context.pathOf(row))?.[1] ?? "";
    const [was, is] = [nameCell(row), nameCell(item)];
    if (was?.type !== "hash" && was?.type !== "str") return;
    if (is) {
      // A row that the patch writes again at another position has only moved.
      const isReplaced = !is.equals(was) && isCompleteRow(item, row) &&
        !items.some((other) => nameCell(other)?.equals(was));
      if (!isReplaced) return;
      return context.warn(
        () =>
          `The item at position ${at} replaces ${context.pathOf(row)} ` +
          `with a row of another name. ${ADVICE}`,
        { at: item, group: "rows are replaced" },
      );
    }
    if (!comment || holds(was, comment)) return;
    const meant = rows.find((other) => holds(nameCell(other), comment));
    const prefix = prefixOf(was);
    if (!meant && !(prefix && comment.startsWith(prefix))) return;
    context.warn(
      () =>
        `The item marked ${comment} lands on ${context.pathOf(row)}, ` +
        `as the base has ${
          meant
            ? `that row at ${rows.indexOf(meant)}, not ${at}`
            : "no such row"
        }. ${ADVICE}`,
      { at: item, group: "items land on other rows than their comments name" },
    );
  });
}
