export type { ValueObject } from "../plugin/dialect.ts";
export { type ArrayData, type Axis, ParamArray } from "./table/array.ts";
export type * from "./options.ts";
export { Parameters } from "./parameters.ts";
export type { Operators } from "./schema/schema.ts";
export { type QueryOptions, Values } from "./values.ts";
export type { Attribute, ParametersView } from "./view.ts";
