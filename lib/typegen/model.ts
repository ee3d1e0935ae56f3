// The types of a ParamTools defaults file as a model: its names and adjustments.
import { isContainer, keyText, type Param } from "../tree/mod.ts";
import { arrayOf, memberText, type Source } from "./source.ts";

const TYPES = new Map([
  ["int", "number"],
  ["float", "number"],
  ["bool", "boolean"],
  ["str", "string"],
  ["date", "string | Temporal.PlainDate"],
]);

const textAt = (node: Param, path: string): string[] =>
  node.select(path).filter((one) => !isContainer(one)).map(String);

/** The members of a struct that are structs themselves, by name. */
function recordsIn(node: Param): [string, Param][] {
  return node.type !== "struct" ? [] : node.entries()
    .filter(([, record]) => record.type === "struct")
    .map(([key, record]) => [keyText(key), record]);
}

/** A parameter's or label's title, description, bounds and choices. */
export function notesOn(record: Param): string[] {
  const bounds = ["min", "max"].flatMap((end) =>
    ["range", "date_range"]
      .flatMap((range) => textAt(record, `validators.${range}.${end}`))
      .map((bound) => `${end} ${bound}`)
  );
  const choices = textAt(record, "validators.choice.choices[*]");
  return [
    ...textAt(record, "title"),
    ...textAt(record, "description"),
    bounds.length > 0 ? `Bounds: ${bounds.join(", ")}` : "",
    choices.length > 0 ? `Choices: ${choices.join(", ")}` : "",
  ];
}

function valueType(record: Param): string {
  const [stored] = textAt(record, "type");
  const isBinding = textAt(record, "validators.choice.level")[0] !== "warn";
  const choices = stored === "str" && isBinding
    ? textAt(record, "validators.choice.choices[*]")
    : [];
  let type = choices.map((choice) => JSON.stringify(choice)).join(" | ") ||
    (TYPES.get(stored) ?? "unknown");
  const dims = Math.min(Number(textAt(record, "number_dims")[0] ?? 0), 32);
  for (let dim = 0; dim < dims; dim++) type = arrayOf(type);
  return type;
}

/** The labels that the schema declares, and any others that values have. */
function labelsOf(root: Param, records: Param[]): string {
  const declared = new Map(
    ["schema.labels", "schema.dims"].flatMap((path) => root.select(path))
      .flatMap(recordsIn),
  );
  const used = records.flatMap((record) => record.select("value[*]"))
    .flatMap((row) => row.type === "struct" ? row.keys().map(keyText) : []);
  return [...new Set([...declared.keys(), ...used])]
    .filter((name) => name !== "value" && name !== "_auto")
    .map((name) => {
      const label = declared.get(name);
      return label
        ? memberText(name, true, valueType(label), notesOn(label))
        : memberText(name, true, "string | number");
    }).join("");
}

/** Declares `NAMEParameters`, `NAMEAdjustment` and what they are made of. */
export function declareModel(root: Param, name: string, out: Source): void {
  const records = [...new Map(recordsIn(root))]
    .filter(([key]) => key !== "schema");
  const labels = labelsOf(root, records.map(([, record]) => record));
  const setting = `${name}Setting`;
  out.declare(
    "type",
    `${setting}<T>`,
    `= T | {\n${labels}  /** null deletes the value. */\n  value: T | null;\n}[];`,
  );
  const members = records.map(([key, record]) =>
    memberText(key, true, `${setting}<${valueType(record)}>`, notesOn(record))
  );
  const adjustment = `${name}Adjustment`;
  out.declare("interface", adjustment, `{\n${members.join("")}}`, true);
  const wanted = `name: keyof ${adjustment}, labels?: Record<string, unknown>`;
  const methods = [
    `adjust(adjustment: ${adjustment} | ${out.use("Param")}, options?: ${
      out.use("AdjustOptions")
    }): ${out.use("AdjustReport")}`,
    `get(${wanted}): ${out.use("ValueObject")}[]`,
    `toArray(${wanted}): ${out.use("ParamArray")}`,
  ].map((method) => `  ${method};\n`).join("");
  const body = `extends ${out.use("Parameters")} {\n${methods}}`;
  out.declare("interface", `${name}Parameters`, body, true);
}
