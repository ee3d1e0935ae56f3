import {
  type CodecContext,
  type DecodeContext,
  type Members,
  Origin,
  type Param,
  suggest,
} from "../../../lib/plugin/mod.ts";
import { openZip } from "../../numpy/mod.ts";
import { Budget } from "../table/budget.ts";
import { readOptions, type TableOptions } from "../table/options.ts";
import type { Shared } from "./cells.ts";
import { Package } from "./package.ts";
import { Sheet } from "./sheet.ts";
import { Styles } from "./styles.ts";
import { attribute, find, findAll, richText } from "./xml.ts";

const isTrue = (text?: string) => text === "1" || text === "true";

/** A workbook. Its node 0 is the struct of its sheets. */
export class Book extends Origin implements Shared {
  /** The part that lists the sheets. */
  readonly main: string;
  readonly sheets: Sheet[] = [];
  readonly options: TableOptions;
  readonly budget: Budget;
  /** Whether it asks for its formulas to be worked out again. */
  readonly isStale: boolean;
  readonly #is1904: boolean;
  #hasWarned = false;
  /** The XML of the strings that cells share, and the text of those that were used. */
  #strings: string[] | undefined;
  readonly #texts: string[] = [];
  #styles: Styles | undefined;

  constructor(
    readonly parts: Package,
    readonly context: CodecContext,
    time?: number,
  ) {
    super(context.file, time);
    this.budget = new Budget(context);
    this.options = readOptions(context);
    const main = parts.links("").find(({ kind }) => kind === "officeDocument")
      ?.part;
    const xml = main?.endsWith(".xml") ? parts.get(main) : "";
    if (!main || !find(xml, "sheets")) {
      throw context.error(
        "Cannot read the workbook: it is a zip archive of something else",
      );
    }
    this.main = main;
    this.isStale = isTrue(
      attribute(find(xml, "calcPr")?.tag, "fullCalcOnLoad"),
    );
    this.#is1904 = isTrue(attribute(find(xml, "workbookPr")?.tag, "date1904"));
    const links = new Map(parts.links(main).map((link) => [link.id, link]));
    for (const { tag } of findAll(xml, "sheet")) {
      const [name = "", link] = [
        attribute(tag, "name"),
        links.get(attribute(tag, "\\w+:id")),
      ];
      if (link?.kind === "worksheet") {
        this.sheets.push(new Sheet(this, name, link));
      }
    }
  }

  /** Warns, once, that the results of its formulas may be out of date. */
  warnIfStale(): void {
    if (!this.isStale || this.#hasWarned) return;
    this.#hasWarned = true;
    this.context.warn(
      "Its formulas await recalculation, so their stored results may be out " +
        "of date. Open the workbook in a spreadsheet and save it",
    );
  }

  /** The name of the workbook's one part of a kind. */
  partOf(kind: string): string | undefined {
    return this.parts.links(this.main).find((link) => link.kind === kind)?.part;
  }

  #xmlOf(kind: string): string {
    const part = this.partOf(kind);
    return part ? this.parts.get(part) : "";
  }

  /** The styles as they are stored, to which a writer may add. */
  readStyles(): Styles {
    return new Styles(this.#xmlOf("styles"), this.#is1904);
  }

  get styles(): Styles {
    return this.#styles ??= this.readStyles();
  }

  string(index: number): string | undefined {
    this.#strings ??= Array.from(
      findAll(this.#xmlOf("sharedStrings"), "si"),
      ({ inner }) => {
        this.budget.keep();
        return inner;
      },
    );
    return index in this.#strings
      ? this.#texts[index] ??= richText(this.#strings[index])
      : undefined;
  }

  /** Only the cells of its sheets have any. */
  override annotation(): string {
    return "";
  }

  override expand(): Members {
    return {
      nodes: this.sheets.map((sheet) => sheet.list(0)),
      keys: this.sheets.map(({ name }) => name),
    };
  }
}

/** Reads a workbook's list of sheets, or the sheet that the option `sheet` names. */
export async function decode(
  bytes: Uint8Array,
  context: DecodeContext,
): Promise<Param> {
  if (bytes[0] === 0xd0 && bytes[1] === 0xcf) {
    throw context.error(
      "Cannot read the workbook: it has a password, or is an old .xls file. Save it as .xlsx with no password",
    );
  }
  let book: Book;
  try {
    book = new Book(
      new Package(await openZip(bytes, context), context),
      context,
      context.time,
    );
  } catch (error) {
    throw error instanceof SyntaxError
      ? context.error(`Cannot read the workbook: ${error.message}`)
      : error;
  }
  if (context.options.sheet === undefined) return book.struct(0);
  const [wanted, names] = [
    `${context.options.sheet}`,
    book.sheets.map(({ name }) => name),
  ];
  const sheet = book.sheets.find(({ name }) =>
    name.toLowerCase() === wanted.toLowerCase()
  );
  if (sheet) return sheet.list(0);
  throw context.error(
    `Cannot find the sheet ${JSON.stringify(wanted)}${
      suggest(wanted, names) || `: expected one of ${names.join(", ")}`
    }`,
  );
}
