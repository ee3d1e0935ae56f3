import { patchLayer } from "../plugin/patch/layer.ts";
import { layOver } from "./patch/lay_over.ts";

patchLayer.layOver = layOver;

export type {
  Change,
  ChangeKind,
  DiffOptions,
  RouteStep,
  RowOptions,
} from "./change.ts";
export { diff } from "./diff.ts";
export { merge, type MergeOptions, type MergeResult } from "./merge/merge.ts";
export type { Conflict, ConflictSide } from "./merge/conflict.ts";
export { patch, type PatchOptions } from "./patch/patch.ts";
export { toPatch } from "./patch/file.ts";
