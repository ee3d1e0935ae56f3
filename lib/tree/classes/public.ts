// Typed classes, as `@paramkit/core` exports them.
export type { Checks } from "./typed_struct.ts";
export {
  type Dataclass,
  type DataclassBase,
  type DataclassFields,
  type DataclassInput,
  type DataclassOptions,
  type FieldInput,
  type Fields,
  ParamDataclass,
} from "./dataclass.ts";
export {
  type Defaulted,
  type FieldType,
  type FieldValue,
  withDefault,
} from "./field.ts";
export {
  ParamDict,
  type ParamDictClass,
  type ParamDictMethods,
} from "./dict.ts";
