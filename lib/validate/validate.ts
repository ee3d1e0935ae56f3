import type { Registry } from "../plugin/registry.ts";
import {
  asTree,
  type Key,
  type Param,
  type ParamInput,
  PathError,
  type Plain,
} from "../tree/mod.ts";
import type { StandardSchema } from "../tree/classes/standard_schema.ts";
import { checkOptions, placeAt } from "./compile.ts";
import { type Issue, type Report, toReport } from "./issue.ts";

/** Paths, each with the validators for the nodes that it leads to. */
export type Rules = Readonly<Record<string, Readonly<Record<string, object>>>>;

/** A JSON Schema, which its `$schema` key tells from rules. */
export interface JsonSchema {
  /** The address of draft 2020-12 or draft 7. */
  readonly $schema: string;
  /** Any other keyword. */
  readonly [keyword: string]: unknown;
}

/** Options of {@linkcode validate}. */
export interface ValidateOptions {
  /** The file that messages name, if not the one that the tree was read from. */
  file?: string;
  /** The tree in which a bound of `"default"` is looked up. Rows pair as in a diff. */
  defaults?: ParamInput;
  /** Whether a rule may match nothing. By default that is an error. */
  allowUnmatched?: boolean;
  /** The plugins that bring the validators. */
  registry?: Registry;
}

async function bySchema(
  root: Param,
  schema: StandardSchema,
  file: string | undefined,
): Promise<Issue[]> {
  let plain: Plain;
  try {
    plain = root.toJSON();
  } catch (error) {
    // A key repeats, which a schema has no way to see.
    if (!(error instanceof PathError)) throw error;
    const { path, reason: message } = error;
    return [{ file: file ?? error.file, path, level: "error", message }];
  }
  const { issues = [] } = await schema["~standard"].validate(plain);
  return issues.map(({ message, path = [] }) => {
    const keys = Array.from(path, (step) => {
      const key = typeof step === "object" ? step.key : step;
      return typeof key === "number" ? key : String(key);
    }) as Key[];
    const place = placeAt(root, keys);
    // A member that is missing has no node, so its parent's place stands in.
    const isMissing = keys.length > 0 &&
      place.path === placeAt(root, keys.slice(0, -1)).path;
    return {
      ...place,
      file: file ?? place.file,
      level: "error",
      message: isMissing ? `${keys.at(-1)}: ${message}` : message,
    };
  });
}

/**
 * Checks any tree against rules, given as an object or a loaded rule file, or
 * against a JSON Schema or a Standard Schema. It reports every problem, and
 * throws only if the rules themselves are malformed.
 *
 * @example
 * ```ts
 * import { validate } from "@paramkit/core";
 * import assert from "node:assert/strict";
 *
 * const tree = { racers: [{ walk: 1, run: 2 }, { walk: 3, run: 2 }] };
 * const report = await validate(tree, {
 *   "racers[*].walk": { range: { min: 0, max: "run" } },
 * });
 * assert.equal(report.errors[0].message, "racers[1].walk 3 > max 2 run");
 * ```
 */
export async function validate(
  tree: ParamInput,
  rules: Rules | JsonSchema | Param | StandardSchema,
  options: ValidateOptions = {},
): Promise<Report> {
  checkOptions(options, ["file", "defaults", "allowUnmatched", "registry"]);
  const root = asTree(tree);
  if ("~standard" in Object(rules)) {
    const schema = rules as StandardSchema;
    return toReport(await bySchema(root, schema, options.file));
  }
  const { checkerFor } = await import("./checker.ts");
  const set = await checkerFor(asTree(rules), options.registry);
  const defaults = options.defaults === undefined
    ? undefined
    : asTree(options.defaults);
  const issues = set.check(root, { file: options.file, defaults });
  return toReport(
    options.allowUnmatched ? issues : [...issues, ...set.unmatched()],
  );
}
