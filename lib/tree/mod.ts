// The tree as the rest of lib/ sees it. `Param` makes its own subclasses, so the
// files below refer to each other. They do so only through this module, whose
// order loads each class before those that extend it.
export * from "./errors.ts";
export * from "./types.ts";
export * from "./clock.ts";
export * from "./values/hash.ts";
export * from "./values/quantity.ts";
export * from "./values/fit.ts";
export * from "./values/text.ts";
export * from "./nearest.ts";
export * from "./keys.ts";
export * from "./path/parse.ts";
export * from "./classes/standard_schema.ts";
export * from "./classes/names.ts";
export * from "./edit.ts";
export * from "./param.ts";
export * from "./scalar.ts";
export * from "./container.ts";
export * from "./list.ts";
export * from "./struct.ts";
export * from "./origin.ts";
export * from "./plain.ts";
export * from "./typed_like.ts";
export * from "./equals.ts";
export * from "./path/text.ts";
export * from "./path/select.ts";
export * from "./path/miss.ts";
export * from "./inspect.ts";
export * from "../fill/fill.ts";
export * from "./classes/view.ts";
export * from "./classes/dynamic.ts";
export * from "./classes/dict.ts";
export * from "./classes/field.ts";
export * from "./classes/typed_struct.ts";
export * from "./classes/dataclass.ts";
