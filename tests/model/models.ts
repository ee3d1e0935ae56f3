import {
  decode,
  Parameters,
  type ParametersOptions,
  type Report,
} from "../../mod.ts";

export const json = (text: string, file?: string) =>
  decode(text, { format: "json", file });

export const param = (
  type: string,
  value: unknown,
  validators = {},
  more = {},
) => (
  { title: "T", type, value, validators, ...more }
);

export const range = (min: unknown, max: unknown, step?: unknown) => (
  { range: { min, max, ...step !== undefined && { step } } }
);

/** A year `y` from 1 to 4, and `m`, which is s or j. */
export const SCHEMA = {
  labels: {
    y: { type: "int", validators: range(1, 4) },
    m: { type: "str", validators: { choice: { choices: ["s", "j"] } } },
  },
};

/** Value objects for the years from 1 on. A hole has none. */
export const years = (values: unknown[], labels = {}) =>
  values.flatMap((value, i) =>
    value === undefined ? [] : { y: i + 1, ...labels, value }
  );

export const model = (params: object, options?: ParametersOptions) =>
  new Parameters({ schema: SCHEMA, ...params }, options);

export const extended = (params: object, options?: ParametersOptions) =>
  model(params, { labelToExtend: "y", ...options });

export const cells = (params: Parameters, name = "a") =>
  params.toArray(name).toJSON();

/** The messages with which an adjustment is refused. */
export const refusal = (params: Parameters, adjustment: object) =>
  params.adjust(adjustment, { raiseErrors: false }).errors.map((issue) =>
    issue.message
  );

/** The messages of a report's warnings, one on each line. */
export const told = ({ warnings }: Report) =>
  warnings.map((issue) => issue.message).join("\n");
