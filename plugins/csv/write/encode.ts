import {
  type EncodeContext,
  isContainer,
  limits,
  Origin,
  type Param,
  type ParamList,
} from "../../../lib/plugin/mod.ts";
import { CsvDocument } from "../read/document.ts";
import { Columns } from "../table/flatten.ts";
import { readOptions } from "../table/options.ts";
import { rewrite } from "./rewrite.ts";
import { rowLine, spellCell, spellName, type Style } from "./spell.ts";

/** The path of the first list of structs in a tree's top levels. */
function tableIn(node: Param, depth = 3): string | undefined {
  if (!isContainer(node) || node.length === 0) return undefined;
  if (node.type === "list") {
    return [...node].every(isContainer) ? node.path : undefined;
  }
  for (const child of depth > 0 ? node : []) {
    const path = tableIn(child, depth - 1);
    if (path) return path;
  }
}

/** Refuses a tree that is not a list of rows. */
export function checkShape(root: Param, context: EncodeContext): void {
  const odd = root.type === "list"
    ? (root as ParamList).slice().find((row) => !isContainer(row))
    : root;
  if (!odd) return;
  const path = odd === root && tableIn(root);
  throw context.error(
    `Cannot write ${root.path || "the root"} as a table: expected a list of ` +
      `structs, but ${odd === root ? "its type" : `the type of ${odd.path}`} ` +
      `is ${odd.type}${
        path ? `. Pick a list with at(), or with --at ${path}` : ""
      }`,
    { path: odd.path },
  );
}

/** Writes a table. Of one read from text, only what was edited is written anew. */
export function encode(
  root: Param,
  context: EncodeContext,
  usual: string,
): string {
  // A workbook's sole sheet serves as a table.
  const [sheet] = root.type === "struct" && root.length === 1 ? root : [];
  if (sheet?.type === "list" && Origin.of(sheet)?.readAs && Origin.of(root)) {
    root = sheet;
  }
  checkShape(root, context);
  const options = readOptions(context);
  const origin = Origin.of(root);
  const read = origin instanceof CsvDocument &&
      origin.sheet.grid.source === context.originalText
    ? origin
    : undefined;
  const separator = options.separator ?? read?.sheet.grid.separator ?? usual;
  const isSameSeparator = read !== undefined &&
    separator === read.sheet.grid.separator;
  const style: Style = {
    separator,
    decimal: options.decimal ??
      (isSameSeparator ? read.types.decimal : undefined) ??
      (separator === ";" ? "," : "."),
    newline: context.newline,
    quotesAll: read?.sheet.quotesAll ?? false,
  };
  const columns = new Columns(context);
  const checkSize = () => {
    if (1 + root.length * (columns.count + 1) > limits.nodes) {
      throw context.error(
        `Cannot write the table: ${root.length} rows of ${columns.count} ` +
          `columns are past the limit of ${limits.nodes} nodes`,
      );
    }
  };
  const keepsStyle = isSameSeparator && read.header.length > 0 &&
    style.decimal === (read.types.decimal ?? style.decimal);
  if (keepsStyle) {
    return rewrite(root as ParamList, read, style, columns, checkSize);
  }

  // Two passes, so that the cells of only one row are gathered at a time.
  if (root.length === 0) columns.named(read?.header ?? []);
  for (const row of root) {
    columns.cells(row);
    checkSize();
  }
  const order = columns.list();
  if (order.length === 0) {
    if (root.length === 0) return "";
    throw context.error("Cannot write the table: its rows hold no values");
  }
  const header = order.map((one) => spellName(one, style)).join(separator);
  const lines = options.header === 0 ? [] : [header];
  for (const row of root) {
    const cells = columns.cells(row);
    const texts = order.map((column) => {
      const node = cells.get(column);
      return node ? columns.budget.write(spellCell(node, style, column)) : "";
    });
    lines.push(rowLine(texts, header, style));
  }
  const mark = options.bom && !read ? "\ufeff" : "";
  return mark + lines.join(style.newline) + style.newline;
}
