// The formats that are loaded one at a time, by file extension, where a short run
// can do without the rest. No other built-in may claim one of these extensions.
// prc is imported at once, since its few modules cost less than a second import.
import * as prcModule from "./prc/mod.ts";

const prc = () => Promise.resolve(prcModule);
const json = () => import("./json/mod.ts");

export const COMMON_FORMATS = {
  ".prc": prc,
  ".stprm": prc,
  ".stdat": prc,
  ".json": json,
  ".jsonc": json,
};
