// Writes the TypeScript types of a tree, as `view` gives it.
import { isDefaults } from "../model/defaults_file.ts";
import { hasLabels, type Param, printWarning } from "../tree/mod.ts";
import { declareModel, notesOn } from "./model.ts";
import { Shape } from "./shape.ts";
import {
  arrayOf,
  isTypeName,
  memberText,
  pascalCase,
  Source,
} from "./source.ts";

export { isTypeName };

/** More labels than this would slow an editor, and help nobody choose. */
const MOST_LABELS = 2000;

const SCALARS: Record<string, string> = {
  bool: "boolean",
  str: "string",
  hash: "string",
  null: "null",
  date: "Temporal.PlainDate",
  datetime: "Temporal.Instant",
};

/** The name for the type of a file's root. */
export function typeNameFor(fileName: string): string {
  const name = pascalCase(fileName.replace(/(?<=.)[.@].*/, ""));
  return isTypeName(name) ? name : `${name}File`;
}

/** The type as stored in the file, such as `f32`, for a comment. */
function storedType({ types, units, items }: Shape): string {
  const inUnits = [...units].filter(Boolean).join(" or ");
  const own = [...types].map((type) =>
    type === "quantity" && inUnits ? `quantity in ${inUnits}` : type
  );
  const listed = items && storedType(items);
  return [...own, ...listed ? [`list of ${listed}`] : []].join(" or ");
}

class Printer {
  hasHexKey = false;

  constructor(readonly out: Source) {}

  #scalar(type: string, shape: Shape, name: string, isInRow: boolean): string {
    if (type === "quantity") return this.out.use("Quantity");
    const { size } = shape.labels;
    if (type !== "hash" || !isInRow || size === 0 || size > MOST_LABELS) {
      return SCALARS[type] ?? "number";
    }
    const labels = [...shape.labels].map((label) => JSON.stringify(label));
    // A plain `string` would absorb the labels, so an editor would suggest none.
    return this.out.union(name, [...labels, "(string & Record<never, never>)"]);
  }

  /** The body of a struct's interface. */
  body(
    shape: Shape,
    isInRow: boolean,
    notes: (key: string) => string[] = () => [],
  ): string {
    this.hasHexKey ||= shape.hasHexKey;
    const members = [...shape.members].map(([key, member]) => {
      const isOptional = member.count < shape.structs;
      if (member.isRepeated) {
        const way = "Repeats, so use nodeOf(…).getAll()";
        return memberText(key, isOptional, "unknown", [way]);
      }
      const type = this.parts(member.shape, pascalCase(key), isInRow);
      return memberText(key, isOptional, type.join(" | "), [
        ...notes(key),
        storedType(member.shape),
      ]);
    });
    return `{\n${members.join("")}}`;
  }

  /** The members of the union type for a shape. */
  parts(shape: Shape, name: string, isInRow: boolean): string[] {
    const parts = new Set(
      [...shape.types].map((type) => this.#scalar(type, shape, name, isInRow)),
    );
    if (shape.hasBigInt) parts.add("bigint");
    if (shape.items) {
      const item = name + (shape.items.structs > 0 ? "Row" : "Item");
      parts.add(arrayOf(this.parts(shape.items, item, true).join(" | ")));
    }
    if (shape.members.size > 0) {
      parts.add(this.out.declare("interface", name, this.body(shape, isInRow)));
    } else if (shape.structs > 0) parts.add("Record<string, unknown>");
    // An empty list or a lone null does not say what belongs there.
    return parts.size === (parts.has("null") ? 1 : 0)
      ? ["unknown"]
      : [...parts];
  }
}

/** A TypeScript module in which `name` is the type of a tree's view. */
export function typesOf(root: Param, name: string): string {
  const isModel = isDefaults(root);
  const out = new Source(name);
  if (isModel) declareModel(root, name, out);
  const [shape, printer] = [new Shape().add(root), new Printer(out)];
  if (shape.members.size > 0) {
    const notes = (key: string) => isModel ? notesOn(root.get(key)) : [];
    out.declare("interface", name, printer.body(shape, false, notes), true);
  } else out.union(name, printer.parts(shape, name, false), true);
  if (printer.hasHexKey && !hasLabels()) {
    printWarning(
      "No labels are loaded, so the types name keys in hex. Give --labels",
    );
  }
  return `${out}`;
}
