export { limits } from "../plugin/limits.ts";
