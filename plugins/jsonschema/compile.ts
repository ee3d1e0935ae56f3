// The one file that uses json-schema-library.
// deno-lint-ignore-file no-import-prefix
import {
  compileSchema,
  type Draft,
  draft07,
  draft2020,
  type SchemaNode,
} from "npm:json-schema-library@11.6.2";
import { remotes } from "npm:json-schema-library@11.6.2/remotes";
import {
  hash40,
  type Param,
  placeOf,
  type RuleContext,
  type RuleIssue,
} from "../../lib/plugin/mod.ts";
import { type Document, Documents } from "./documents.ts";
import { passesExactly } from "./exact.ts";
import { type Failure, toFault } from "./messages.ts";
import { type View, viewOf } from "./view.ts";

/** The drafts' meta-schemas, by address. */
const META = new Map(
  remotes.filter(({ $id }) => /draft-07|2020-12/.test($id))
    .map((schema) => [schema.$id.replace(/#$/, "") as string, schema]),
);

/** The view being checked. It is global, as the library gives a keyword only JSON. */
let current: View;

/** A draft in which `format` is not checked, and numbers compare exactly. */
function adapted(draft: Draft): Draft {
  const keywords = draft.keywords.filter(({ keyword }) => keyword !== "format");
  return {
    ...draft,
    keywords: keywords.map((one) => ({
      ...one,
      validate: one.validate && ((given) => {
        const { node, node: { schema }, data, pointer } = given;
        const ok = passesExactly(one.keyword, schema, data, pointer, current);
        if (ok === undefined) return one.validate!(given);
        if (ok) return undefined;
        const code = one.keyword.replace(/[A-Z]/, "-$&").toLowerCase();
        return node.createError(`${code}-error`, {
          pointer,
          schema,
          value: data,
        });
      }),
    })),
  };
}

const drafts = [draft07, draft2020].map(adapted);

function build(root: unknown, others: Iterable<[string, unknown]>): SchemaNode {
  const node = compileSchema(root as object, { drafts });
  for (const [uri, schema] of others) {
    node.addRemoteSchema(uri, structuredClone(schema) as object);
  }
  return node;
}

function faultsIn(view: View, schema: SchemaNode): RuleIssue[] {
  current = view;
  try {
    return schema.validate(view.data).errors
      .map((error) => toFault(error as Failure, view));
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    const message = "Cannot check the file: a $ref leads round in a circle";
    return [{ ...placeOf(view.nodes.get("#")!), message }];
  }
}

function distinct(faults: RuleIssue[]): RuleIssue[] {
  return [...new Map(faults.map((f) => [JSON.stringify(f), f])).values()];
}

const metaSchemas = new Map<string, SchemaNode>();

/** Checks a schema against its draft's meta-schema. */
function malformed(document: Document): RuleIssue[] {
  const { draft } = document;
  if (!metaSchemas.has(draft)) {
    metaSchemas.set(draft, build(structuredClone(META.get(draft)), META));
  }
  return distinct(faultsIn(document, metaSchemas.get(draft)!)).map((fault) => ({
    ...fault,
    message: `Cannot read the schema: ${fault.message}`,
  }));
}

/** Every key and text of a schema by its hash, since a file may have no labels. */
function namesIn(documents: Document[]): Map<number, string> {
  const names = new Map<number, string>();
  JSON.stringify(documents.map(({ data }) => data), (key, value) => {
    for (const name of [key, value]) {
      if (typeof name === "string" && name.length < 256) {
        names.set(hash40(name), name);
      }
    }
    return value;
  });
  return names;
}

/** Reads a schema, and gives the function that checks a tree against it. */
export async function compile(
  rules: Param,
  context: RuleContext,
): Promise<(tree: Param) => RuleIssue[]> {
  const documents = new Documents(context, (document) => {
    const faults = malformed(document);
    if (faults.length > 0) throw context.error(faults);
  });
  let usesMeta = false;
  await documents.read(rules, (uri) => META.has(uri) && (usesMeta = true));
  const [root] = documents.all;
  const names = namesIn(documents.all);
  const schema = build(structuredClone(root.data), [
    ...usesMeta ? META : [],
    ...documents.all.map(({ uri, data }): [string, unknown] => [uri, data]),
  ]);
  return (tree) => {
    const faults: RuleIssue[][] = [];
    for (let turn = 0, turns = 1; turn < turns; turn++) {
      const view = viewOf(tree, names, turn);
      turns = Math.max(turns, view.repeats);
      faults.push(faultsIn(view, schema));
    }
    return distinct(faults.flat());
  };
}
