export type { Level } from "../plugin/validator.ts";
export { type Issue, type Report, ValidationError } from "./issue.ts";
export {
  type JsonSchema,
  type Rules,
  validate,
  type ValidateOptions,
} from "./validate.ts";
