export { printable, printWarning, type WarningHandler } from "../tree/mod.ts";
