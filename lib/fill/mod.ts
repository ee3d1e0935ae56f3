export { assign, SPELT } from "./assign.ts";
export { fill } from "./fill.ts";
export { soleTable } from "./sheets.ts";
export type { FillOptions, FillReport } from "./options.ts";
export {
  checkKey,
  DISTINCT,
  fieldOf,
  measure,
  namingField,
  TRIED,
} from "./naming.ts";
