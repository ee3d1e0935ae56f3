// The formats that are loaded one at a time, by file extension, where a short run
// can do without the rest. No other built-in may claim one of these extensions.
const prc = () => import("./prc/mod.ts");
const json = () => import("./json/mod.ts");

export const COMMON_FORMATS = {
  ".prc": prc,
  ".stprm": prc,
  ".stdat": prc,
  ".json": json,
  ".jsonc": json,
};
