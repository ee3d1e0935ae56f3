import {
  type CodecContext,
  type EncodeContext,
  keyText,
  Origin,
  type Param,
} from "../../../lib/plugin/mod.ts";
import { openZip } from "../../numpy/mod.ts";
import { checkShape } from "../write/encode.ts";
import { Book } from "./book.ts";
import { editSheet } from "./edit_sheet.ts";
import { newSheet } from "./new_sheet.ts";
import { LINKS, MAIN, Package } from "./package.ts";
import { referrerOf, whyRowsStay } from "./references.ts";
import { Sheet } from "./sheet.ts";
import {
  attribute,
  element,
  escape,
  find,
  findAll,
  replace,
  withAttribute,
} from "./xml.ts";

const STYLES = `<styleSheet xmlns="${MAIN}">` +
  `<fonts count="1"><font><sz val="11"/><name val="Calibri"/></font></fonts>` +
  `<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>` +
  `<borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs>` +
  `<cellXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/></cellXfs>` +
  `<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`;

async function emptyPackage(context: CodecContext): Promise<Package> {
  const parts = new Package(await openZip(undefined, context), context);
  parts.add(
    "",
    "officeDocument",
    "xl/workbook.xml",
    `<workbook xmlns="${MAIN}"><bookViews><workbookView/></bookViews><sheets/></workbook>`,
  );
  parts.add("xl/workbook.xml", "styles", "xl/styles.xml", STYLES);
  return parts;
}

function checkNames(names: string[], context: CodecContext): void {
  if (names.length === 0) {
    throw context.error(
      "Cannot write the workbook: it needs at least one sheet",
    );
  }
  const seen = new Set<string>();
  for (const name of names) {
    const isValid = /^(?!')[^\\/?*:[\]\p{Cc}]{1,31}(?<!')$/u.test(name) &&
      !seen.has(name.toLowerCase());
    seen.add(name.toLowerCase());
    if (isValid) continue;
    throw context.error(
      `Cannot name a sheet ${
        JSON.stringify(name)
      }: a name has 1 to 31 characters, ` +
        `none of \\ / ? * : [ ], and differs from the others by more than case`,
    );
  }
}

/** Lists the sheets anew. `ids` has the link's id for each name, in order. */
function listSheets(
  ids: Map<string, string | undefined>,
  book: Book,
  parts: Package,
): void {
  const { main, sheets } = book;
  let xml = parts.get(main);
  const list = find(xml, "sheets")!;
  const tags = new Map(
    findAll(list.inner, "sheet").map((
      { tag },
    ) => [attribute(tag, "\\w+:id"), tag]),
  );
  const order = [...ids.values()];
  const isMoved = sheets.some(({ link }, at) => link.id !== order[at]);
  const charts = [...tags].filter(([id]) =>
    !sheets.some(({ link }) => link.id === id)
  );
  let last = tags.values().reduce(
    (most, tag) => Math.max(most, Number(attribute(tag, "sheetId"))),
    0,
  );
  const next = [...ids].map(([name, id]) =>
    tags.has(id)
      ? withAttribute(tags.get(id)!, "name", name)
      : `<${list.prefix}sheet name="${
        escape(name)
      }" sheetId="${++last}" xmlns:r="${LINKS}" r:id="${id}"/>`
  );
  // Sheets that hold only a chart are not in the tree, and keep their places.
  for (const [id, tag] of charts) {
    next.splice([...tags.keys()].indexOf(id), 0, tag);
  }
  const places = [...tags.keys()].map((id) =>
    next.findIndex((tag) => attribute(tag, "\\w+:id") === id)
  );
  const shown = next.findIndex((tag) =>
    (attribute(tag, "state") ?? "visible") === "visible"
  );
  if (shown < 0) {
    throw parts.context.error(
      "Cannot write the workbook: it needs a sheet that is not hidden",
    );
  }
  xml = replace(xml, list, {
    inner: next.map((tag) => element(tag, "")).join(""),
  });
  if (isMoved) {
    xml = xml.replace(
      /(?<=\s(localSheetId|activeTab|firstSheet)=["'])\d+/g,
      (at, name) => {
        if (places[+at] >= 0) return `${places[+at]}`;
        if (name !== "localSheetId") return `${shown}`;
        throw parts.context.error(
          "Cannot remove a sheet that has defined names of its own",
        );
      },
    );
  }
  parts.set(main, xml);
}

/** Asks the spreadsheet that next opens the workbook to work out its formulas again. */
function askToRecalculate(xml: string): string {
  const old = find(xml, "calcPr");
  if (old) {
    return replace(xml, old, {
      tag: withAttribute(old.tag, "fullCalcOnLoad", 1),
    });
  }
  const { end, prefix } = [
    ...findAll(xml, "sheets|functionGroups|externalReferences|definedNames"),
  ].at(-1)!;
  return `${xml.slice(0, end)}<${prefix}calcPr fullCalcOnLoad="1"/>${
    xml.slice(end)
  }`;
}

/** The workbook that a tree was read from, if any, and the tree's table for each sheet. */
function tablesOf(root: Param): [Book | undefined, [string, Param][]] {
  const origin = Origin.of(root);
  if (root.type === "struct") {
    return [
      origin instanceof Book ? origin : undefined,
      root.entries().map(([key, node]) => [keyText(key), node]),
    ];
  }
  // The other sheets stay when the option `sheet` loaded only one.
  if (
    origin instanceof Sheet && origin.book.context.options.sheet !== undefined
  ) {
    return [
      origin.book,
      origin.book.sheets.map((
        sheet,
      ) => [sheet.name, sheet === origin ? root : sheet.list(0)]),
    ];
  }
  return [undefined, [["Sheet1", root]]];
}

/** Writes a table or a struct of tables. Of a workbook that was read, only what was edited is written anew. */
export async function encode(
  root: Param,
  context: EncodeContext,
): Promise<Uint8Array> {
  const [read, tables] = tablesOf(root);
  if (!read && tables.some(([, table]) => table.type !== "list")) {
    checkShape(root, context);
  }
  const parts = read
    ? new Package(read.parts.zip, context)
    : await emptyPackage(context);
  const book = read ?? new Book(parts, context);
  const { main, sheets } = book;
  const names = tables.map(([name]) => name);
  const isRelisted = !read ||
    names.join("/") !== sheets.map(({ name }) => name).join("/");
  if (isRelisted) checkNames(names, context);
  const styles = book.readStyles();
  const unused = new Set(sheets.filter(({ name }) => !names.includes(name)));
  for (const sheet of unused) {
    const referrer = referrerOf(sheet);
    if (!referrer) continue;
    throw context.error(
      `Cannot remove or rename the sheet ${
        JSON.stringify(sheet.name)
      }: ${referrer} may refer to it`,
    );
  }
  const ids = new Map<string, string | undefined>();
  for (const [name, table] of tables) {
    const origin = Origin.of(table) as Sheet;
    const sheet = sheets.find((sheet) => sheet.name === name) ??
      (unused.delete(origin) ? origin : undefined);
    ids.set(name, sheet?.link.id);
    if (
      sheet?.name === name && sheet.positionOf(table) === 0 &&
      !Origin.isEdited(table)
    ) continue;
    checkShape(table, context);
    if (!sheet) {
      let count = 1;
      while (parts.has(`xl/worksheets/sheet${count}.xml`)) count++;
      ids.set(
        name,
        parts.add(
          main,
          "worksheet",
          `xl/worksheets/sheet${count}.xml`,
          newSheet(table, styles, context),
        ),
      );
      continue;
    }
    const old = book.parts.get(sheet.link.part);
    if (
      sheet.name !== name && find(old, "f|formula[12]?|hyperlink") &&
      old.includes("!")
    ) {
      throw context.error(
        `Cannot rename the sheet ${
          JSON.stringify(sheet.name)
        }: its formulas or links may use its name`,
      );
    }
    const isBare = sheet.table.rows.size === 0 && table.length > 0 &&
      !whyRowsStay(sheet);
    const xml = isBare
      ? newSheet(table, styles, context)
      : editSheet(table, sheet, styles, context);
    if (xml !== old) parts.set(sheet.link.part, xml);
  }
  for (const { name, link } of unused) {
    if (parts.links(link.part).some(({ kind }) => /table/i.test(kind))) {
      throw context.error(
        `Cannot remove the sheet ${
          JSON.stringify(name)
        }: formulas may refer to its Excel tables`,
      );
    }
    parts.remove(main, link);
  }
  // This part lists the cells with formulas, and a spreadsheet makes it again.
  const chain = parts.links(main).find(({ kind }) => kind === "calcChain");
  if (chain && unused.size > 0) parts.remove(main, chain);
  if (isRelisted) listSheets(ids, book, parts);
  const added = styles.changed();
  if (added) parts.set(book.partOf("styles")!, added);
  if (read && parts.isChanged && !book.isStale) {
    parts.set(main, askToRecalculate(parts.get(main)));
  }
  return parts.bytes();
}
