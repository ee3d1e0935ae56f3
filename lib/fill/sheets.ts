import { keyText, type Param, placeOf, ValueError } from "../tree/mod.ts";
import { isUntyped } from "./assign.ts";

/** The one sheet of a workbook that has rows. Any other tree is returned as it is. */
export function soleTable(source: Param): Param {
  const sheets = source.type === "struct" ? source.entries() : [];
  const isBook = sheets.length > 0 &&
    sheets.every(([, sheet]) => sheet.type === "list" && isUntyped(sheet));
  if (!isBook) return source;
  const filled = sheets.filter(([, sheet]) => sheet.length > 0);
  if (filled.length < 2) return (filled[0] ?? sheets[0])[1];
  throw new ValueError(
    `Cannot choose a table among ${
      filled.map(([key]) => keyText(key)).join(", ")
    }. ` +
      `Name one with --format-option sheet=NAME`,
    placeOf(source),
  );
}
