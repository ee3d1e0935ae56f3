export {
  type CommitEntry,
  HistoryError,
  type HistoryErrorCode,
} from "../plugin/store.ts";
export type * from "./options.ts";
export { ParamDB } from "./param_db.ts";
export {
  ParamDataFrame,
  ParamFile,
  type ParamFileBase,
} from "./files/param_file.ts";
