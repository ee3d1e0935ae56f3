// What `ParamDB` loads on first need, besides its session.
export { checkOptions, mustFind } from "../commits.ts";
export { addTag, deleteTag, tagsOf } from "../names/tags.ts";
export { within } from "../names/times.ts";
export { blame } from "./blame.ts";
export { loadRawJson, rawJsonOf } from "./raw_json.ts";
export { restore } from "./restore.ts";
