// The tree as the rest of lib/ sees it. `Param` makes its own subclasses, so the
// files below refer to each other. They do so only through this module, whose
// order loads each class before those that extend it.
export * from "./errors.ts";
export * from "./types.ts";
export * from "./clock.ts";
export * from "./hash.ts";
export * from "./quantity.ts";
export * from "./fit.ts";
export * from "./value_text.ts";
export * from "./nearest.ts";
export * from "./keys.ts";
export * from "./path_parse.ts";
export * from "./standard_schema.ts";
export * from "./class_names.ts";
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
export * from "./path_text.ts";
export * from "./path_select.ts";
export * from "./path_miss.ts";
export * from "./inspect.ts";
export * from "./fill.ts";
export * from "./view.ts";
export * from "./dynamic.ts";
export * from "./dict.ts";
export * from "./field.ts";
export * from "./typed_struct.ts";
export * from "./dataclass.ts";
