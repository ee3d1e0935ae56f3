export type { Change, ChangeKind, DiffOptions, RouteStep } from "./change.ts";
export { diff } from "./diff.ts";
