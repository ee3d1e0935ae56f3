// Writes a table over the sheet that it was read from.
import { type CodecContext, Origin, Param } from "../../../lib/plugin/mod.ts";
import { Budget } from "../table/budget.ts";
import { type Column, Columns } from "../table/flatten.ts";
import { columnOf, lettersOf, MAX_ROWS, rangeOf } from "./address.ts";
import { annotationOf, cellIn, type Row } from "./cells.ts";
import { checkRoom, fittingValue, warnOfBlank } from "./new_sheet.ts";
import { locksOf, whyRowsStay } from "./references.ts";
import { Sheet } from "./sheet.ts";
import { cellValue, isSame, spellCell } from "./spell.ts";
import type { Styles } from "./styles.ts";
import { attribute, element, find, replace, withAttribute } from "./xml.ts";

/** A row of the new sheet: the row that it was, and the cells to set, by column. */
interface Plan {
  old?: Row;
  /** The row whose styles its new cells take. */
  model?: Row;
  cells?: Map<number, Param | undefined>;
}

/** Plans where each row of the sheet goes, and gives the numbers of the table's rows. */
function placeRows(nodes: Param[], sheet: Sheet, context: CodecContext) {
  const { rows, numbers, header } = sheet.table;
  const sources = nodes.map((node) => sheet.positionOf(node)).map((at) =>
    at > 0 ? sheet.split(at)[0] : -1
  );
  const last = numbers.at(-1) ?? header;
  const plans = new Map<number, Plan>();
  const carry = (from: number, to: number, shift: number) => {
    for (let at = from; at <= Math.min(to, MAX_ROWS - shift); at++) {
      sheet.book.budget.keep();
      if (rows.has(at)) plans.set(at + shift, { old: rows.get(at) });
    }
  };
  const end = [...rows.keys()].at(-1) ?? 0;
  // A row may be replaced by a copy of another without anything moving.
  const staying = new Set(sources.filter((from, at) => from === at));
  const isInPlace = nodes.length >= numbers.length &&
    sources.every((from) => from < 0 || staying.has(from));
  if (isInPlace) {
    carry(1, end, 0);
    return {
      plans,
      places: nodes.map((_, at) =>
        numbers[at] ?? last + at + 1 - numbers.length
      ),
    };
  }
  const why = whyRowsStay(sheet);
  if (why) {
    throw context.error(
      `Cannot insert, remove or move rows in the sheet ${
        JSON.stringify(sheet.name)
      }: ${why}. ` +
        `Do that in a spreadsheet, or add rows at the end`,
    );
  }
  carry(1, header, 0);
  let place = header;
  const seen = new Set<number>();
  const places = sources.map((from) => {
    if (from < 0 || seen.has(from)) return ++place;
    seen.add(from);
    // The blank rows above a row move with it.
    const [top, number] = [(numbers[from - 1] ?? header) + 1, numbers[from]];
    carry(top, number, place + 1 - top);
    return place += number + 1 - top;
  });
  carry(last + 1, end, place - last);
  return { plans, places };
}

/** Gives a function that finds the sheet's column for one of the table's. */
function placeColumns(columns: Columns, sheet: Sheet) {
  const { names, header, columns: numbers } = sheet.table;
  const places = new Map(
    columns.named(names).map((column, at) => [column, numbers[at]]),
  );
  let last = numbers.at(-1) ?? 0;
  return (column: Column): number => {
    if (places.has(column)) return places.get(column)!;
    if (!header && !/^[A-Z]{1,3}$/.test(column.name)) {
      throw columns.context.error(
        `Cannot add the column ${JSON.stringify(column.name)} to the sheet ` +
          `${
            JSON.stringify(sheet.name)
          }: it has no header, so its columns are named by letter`,
      );
    }
    places.set(column, header ? ++last : columnOf(column.name));
    return places.get(column)!;
  };
}

/** Plans every row of the sheet. */
function plan(
  table: Param,
  sheet: Sheet,
  context: CodecContext,
): Map<number, Plan> {
  const { header, numbers, rows, columns: olds } = sheet.table;
  const nodes = [...table];
  const { plans, places } = placeRows(nodes, sheet, context);
  const columns = new Columns(context);
  const placeOf = placeColumns(columns, sheet);
  const names = new Map<number, string>();
  let keepsAll = nodes.length === 0, reordered = 0;
  nodes.forEach((node, at) => {
    const [old, position] = [
      plans.get(places[at])?.old,
      sheet.positionOf(node),
    ];
    const isOwn = position > 0 &&
      numbers[sheet.split(position)[0]] === old?.number;
    if (isOwn && !Origin.isEdited(node)) return void (keepsAll = true);
    const cells = new Map<number, Param | undefined>(
      olds.map((column) => [column, undefined]),
    );
    const order: number[] = [];
    olds.forEach(() => columns.budget.keep());
    for (const [column, cell] of columns.cells(node)) {
      cells.set(placeOf(column), cell);
      names.set(placeOf(column), column.name);
      order.push(placeOf(column));
    }
    if (order.some((column, i) => column < order[i - 1])) reordered++;
    const isBlank = cells.values().every((cell) => cellValue(cell) === null);
    if (isBlank && (header || at === nodes.length - 1)) {
      warnOfBlank(node, context);
    }
    const model = isOwn
      ? undefined
      : rows.get(numbers[Math.min(at, numbers.length) - 1]);
    plans.set(places[at], { old, model, cells });
  });
  if (header && reordered > 0 && reordered === nodes.length) {
    context.warn(
      `The columns of the sheet ${
        JSON.stringify(sheet.name)
      } keep their order, with new ones last. Move them in a spreadsheet`,
    );
  }
  if (header) {
    const cells: Plan["cells"] = new Map();
    for (const column of olds) {
      if (!keepsAll && !names.has(column)) cells.set(column, undefined);
    }
    for (const [column, name] of names) {
      if (!olds.includes(column)) cells.set(column, Param.str(name));
    }
    plans.get(header)!.cells = cells;
  }
  return plans;
}

/** The part of an edited sheet. Cells that keep their value keep their XML. */
export function editSheet(
  table: Param,
  sheet: Sheet,
  styles: Styles,
  context: CodecContext,
): string {
  const { data } = sheet.table;
  const xml = sheet.book.parts.get(sheet.link.part);
  const lockOf = locksOf(sheet);
  const dimension = find(xml.slice(0, data.start), "dimension");
  const range = rangeOf(attribute(dimension?.tag, "ref"));
  const before = JSON.stringify(range);

  function spellRow(number: number, { old, model, cells }: Plan): string {
    for (const [column, node] of cells ?? []) {
      const from = node && Origin.of(node), cell = cellIn(old, column);
      if (!(from instanceof Sheet) || from === sheet) continue;
      const wanted = from.annotation(from.positionOf(node!));
      if (wanted === annotationOf(cell)) continue;
      context.warn(
        `The cell ${sheet.address(number, column)} ${
          wanted ? `does not get ${wanted}` : "keeps its formula"
        }: formulas are never written. Change it in a spreadsheet`,
      );
    }
    const edits = [...cells ?? []].filter(([column, node]) =>
      !isSame(node, cellIn(old, column)?.value ?? null)
    );
    if (edits.length === 0 && !old) return "";
    if (
      edits.length === 0 && old?.number === number && attribute(old.tag, "r")
    ) {
      return data.inner.slice(old.start, old.end);
    }
    const texts = new Map(
      old?.cells.map(({ column, start, end }) => {
        const address = lettersOf(column) + number;
        return [
          column,
          old.inner.slice(start, end).replace(
            /^[^>]*>/,
            (tag) => withAttribute(tag, "r", address),
          ),
        ];
      }),
    );
    let tag = withAttribute(old?.tag ?? `<${data.prefix}row>`, "r", number);
    for (const [column, node] of edits) {
      const cell = cellIn(old, column);
      const why = cell?.isFormula ? "it has a formula" : lockOf(number, column);
      if (why) {
        throw context.error(
          `Cannot set the cell ${sheet.address(number, column)}: ${why}`,
          { line: number, column, path: node?.path },
        );
      }
      if (!cell) tag = withAttribute(tag, "spans");
      const { style = 0 } = cell ?? cellIn(model, column) ?? {};
      texts.set(
        column,
        spellCell(
          fittingValue(node, context),
          lettersOf(column) + number,
          style,
          styles,
          data.prefix,
        ),
      );
    }
    const sorted = [...texts].sort(([a], [b]) => a - b);
    for (const [column] of sorted) {
      checkRoom(table, number, column, context);
      [range.left, range.right] = [
        Math.min(range.left, column),
        Math.max(range.right, column),
      ];
      [range.top, range.bottom] = [
        Math.min(range.top, number),
        Math.max(range.bottom, number),
      ];
    }
    return element(
      tag,
      sorted.map(([, text]) => text).join("") +
        (old?.inner.slice(old.cells.at(-1)?.end) ?? ""),
    );
  }

  const budget = new Budget(context);
  const plans = plan(table, sheet, context);
  const inner = Array.from(
    Uint32Array.from(plans.keys()).sort(),
    (number) => budget.write(spellRow(number, plans.get(number)!)),
  ).join("");
  if (inner === data.inner) return xml;
  const edited = replace(xml, data, { inner });
  if (!dimension || JSON.stringify(range) === before) return edited;
  const ref = `${lettersOf(range.left)}${range.top}:${
    lettersOf(range.right)
  }${range.bottom}`;
  return replace(edited, dimension, {
    tag: withAttribute(dimension.tag, "ref", ref),
  });
}
