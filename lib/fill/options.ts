import type { WarningHandler } from "../tree/mod.ts";

/** Options of {@linkcode fill}. */
export interface FillOptions {
  /**
   * What happens when a table's rows come in another order: `keep` leaves the
   * list's order, and `table` takes the table's. By default the order is kept,
   * with a warning, if some column names the rows.
   */
  rowOrder?: "keep" | "table";
  /** The field that names rows, in each list whose rows have it. */
  key?: string;
  /** Receives each warning. Without it, warnings go to standard error. */
  onWarning?: WarningHandler;
}

/** What {@linkcode fill} did. */
export interface FillReport {
  /** The values that were set to something else. */
  changed: number;
  /** The rows, items and members that are new. */
  added: number;
  /** The rows, items and members that are gone. */
  removed: number;
  /** The rows and members that changed places. */
  moved: number;
}
