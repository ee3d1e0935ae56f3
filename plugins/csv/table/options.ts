import type { CodecContext } from "../../../lib/plugin/mod.ts";
import type { DateOrder } from "./dates.ts";
import type { Decimal } from "./numbers.ts";

/** What the user has said about a table, in place of what would be detected. */
export interface TableOptions {
  separator?: string;
  decimal?: Decimal;
  dates?: DateOrder;
  /** The line that the header is on, or 0 if there is none. */
  header?: number;
  /** The columns to leave as text, in lower case. `*` stands for all. */
  text: string[];
  /** Whether a cell that only rounds the present value counts as an edit. */
  exact: boolean;
  /** Whether a new file starts with the mark by which Excel knows UTF-8. */
  bom: boolean;
}

export const SEPARATORS = { comma: ",", semicolon: ";", tab: "\t", pipe: "|" };

/** Checks the format options. Those of other formats are passed over. */
export function readOptions(context: CodecContext): TableOptions {
  const { options } = context;
  const refuse = (name: string, wanted: string) =>
    context.error(
      `Cannot use the option ${name}=${options[name]}: expected ${wanted}`,
    );

  function choice<T>(name: string, choices: Record<string, T>): T | undefined {
    if (options[name] === undefined) return undefined;
    const given = String(options[name]).toLowerCase();
    const found = Object.entries(choices)
      .find(([word, value]) => given === word || given === value);
    if (found) return found[1];
    throw refuse(name, `one of ${Object.keys(choices).join(", ")}`);
  }

  const { header, text = [] } = options;
  if (header !== undefined && !/^([1-9]\d*|none)$/.test(String(header))) {
    throw refuse("header", "a line number, or none");
  }
  return {
    separator: choice("separator", SEPARATORS),
    decimal: choice<Decimal>("decimal", { point: ".", comma: "," }),
    dates: choice<DateOrder>("dates", { dmy: "dmy", mdy: "mdy", ymd: "ymd" }),
    header: header === undefined ? undefined : Number(header) || 0,
    text: (Array.isArray(text) ? text : String(text).split(","))
      .map((name) => String(name).trim().toLowerCase()),
    exact: choice("exact", { true: true, false: false }) ?? false,
    bom: choice("bom", { true: true, false: false }) ?? false,
  };
}
