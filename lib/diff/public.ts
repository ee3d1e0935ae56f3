export type { Change, ChangeKind, DiffOptions, RouteStep } from "./change.ts";
export { diff } from "./diff.ts";
export { merge, type MergeOptions, type MergeResult } from "./merge.ts";
export type { Conflict, ConflictSide } from "./merger.ts";
export { patch, type PatchOptions } from "./patch.ts";
export { toPatch } from "./patch_file.ts";
export { toPrcx } from "./prcx_make.ts";
