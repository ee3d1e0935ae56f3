export { fill, type FillOptions, type FillReport } from "./mod.ts";
