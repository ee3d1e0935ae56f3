// Reads a schema and the local files that its references lead to.
import {
  type Param,
  ParamError,
  placeOf,
  type RuleContext,
} from "../../lib/plugin/mod.ts";
import { bigintOf, type View, viewOf } from "./view.ts";

/** A schema that is an object. */
export type Schema = Record<string, unknown>;

/** One file of a schema. */
export interface Document extends View {
  readonly tree: Param;
  /** The address by which references name it. */
  readonly uri: string;
  readonly draft: string;
}

interface Reference {
  readonly document: Document;
  readonly schema: Schema;
  readonly node: Param;
  readonly base: string;
}

/** The key under which a schema keeps the digits of its big integers. */
export const DIGITS = "x-digits";

const DRAFT_7 = "http://json-schema.org/draft-07/schema";
const DRAFT_2020 = "https://json-schema.org/draft/2020-12/schema";
/** Stands in for the working folder in addresses, deep enough for any `../`. */
const HERE = `file:///${"-/".repeat(32)}`;
/** Keywords whose values are data, and those whose keys are names. */
const DATA = /^(const|enum|default|examples)$/;
const NAMED =
  /^(properties|patternProperties|\$defs|definitions|dependencies|dependentSchemas)$/;

const isObject = (value: unknown): value is Schema =>
  typeof value === "object" && value !== null;
const withoutFragment = (uri: string): string => uri.split("#")[0];
const withoutScheme = (uri: string): string =>
  uri.replace(/^https?:\/\/|#$/g, "");

function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** A schema with all that it refers to. */
export class Documents {
  /** The files, of which the first is the schema itself. */
  readonly all: Document[] = [];
  /** Each schema that has an address or an anchor. */
  readonly #targets = new Map<string, unknown>();
  readonly #references: Reference[] = [];

  /** `check` throws unless a document is a well-formed schema. */
  constructor(
    readonly context: RuleContext,
    readonly check: (document: Document) => void,
  ) {}

  #error(node: Param, message: string): Error {
    return this.context.error([{ ...placeOf(node), message }]);
  }

  #draftOf(tree: Param, inherited?: string): string {
    const [node] = tree.type === "struct" ? tree.getAll("$schema") : [];
    if (!node && inherited) return inherited;
    const given = String(node?.toJSON());
    const draft = [DRAFT_2020, DRAFT_7].find((one) =>
      withoutScheme(one) === withoutScheme(given)
    );
    if (draft) return draft;
    throw this.#error(
      node ?? tree,
      node
        ? `Cannot use the $schema ${given}: only JSON Schema 2020-12 and 7 are ` +
          `read. Expected ${DRAFT_2020} or ${DRAFT_7}#`
        : `Cannot read the rules: they look like a JSON Schema, but have no ` +
          `$schema key. Add "$schema": "${DRAFT_2020}"`,
    );
  }

  #add(tree: Param, uri: string, inherited?: string): void {
    const draft = this.#draftOf(tree, inherited);
    const document = { ...viewOf(tree), tree, uri, draft };
    this.check(document);
    if (isObject(document.data)) document.data.$schema = draft;
    this.all.push(document);
    this.#targets.set(uri, document.data);
    this.#visit(document, document.data, "#", uri);
  }

  /** The library would silently ignore an invalid regular expression. */
  #checkPatterns({ pattern, patternProperties }: Schema, node: Param): void {
    try {
      for (const one of [pattern, ...Object.keys(patternProperties ?? {})]) {
        if (typeof one === "string") new RegExp(one, "u");
      }
    } catch (error) {
      const { message } = error as SyntaxError;
      throw this.#error(node, `Cannot read the schema: ${message}`);
    }
  }

  #visit(document: Document, schema: unknown, pointer: string, base: string) {
    if (!isObject(schema)) return;
    const { $id, $ref, $anchor, $dynamicAnchor } = schema;
    this.#checkPatterns(schema, document.nodes.get(pointer)!);
    const hasRef = typeof $ref === "string";
    // Draft 7 ignores every keyword beside a $ref.
    if (typeof $id === "string" && !(hasRef && document.draft === DRAFT_7)) {
      const id = URL.parse($id, base)?.href ?? base + $id;
      base = withoutFragment(id);
      this.#targets.set(id.replace(/#$/, ""), schema);
      if (!$id.startsWith("#")) schema.$id = id;
    }
    for (const name of [$anchor, $dynamicAnchor]) {
      if (name) this.#targets.set(`${base}#${name}`, schema);
    }
    if (hasRef) {
      const node = document.nodes.get(`${pointer}/$ref`)!;
      this.#references.push({ document, schema, node, base });
    }
    for (const [key, value] of Object.entries(schema)) {
      const at = `${pointer}/${key}`;
      const isList = Array.isArray(value);
      const places = isList ? value.map((_, i) => `${at}/${i}`) : [at];
      const exact = places.map((one) => bigintOf(document.nodes.get(one)));
      if (exact.some((one) => one !== undefined)) {
        const digits = exact.map((one) => one?.toString() ?? null);
        schema[DIGITS] = { ...schema[DIGITS] as object, [key]: digits };
      }
      if (DATA.test(key) || !isObject(value)) continue;
      if (!NAMED.test(key) && !isList) this.#visit(document, value, at, base);
      else {
        for (const [name, one] of Object.entries(value)) {
          this.#visit(document, one, `${at}/${name}`, base);
        }
      }
    }
  }

  #addressOf({ schema, base }: Reference): string {
    const ref = schema.$ref as string;
    return ref.startsWith("#") ? base + ref : URL.parse(ref, base)?.href ?? ref;
  }

  /** The file that a reference names. A relative one starts from the referring file. */
  #fileOf(reference: Reference): string {
    const ref = withoutFragment(reference.schema.$ref as string);
    const address = withoutFragment(this.#addressOf(reference));
    const { file } = placeOf(reference.document.tree);
    if (ref.startsWith("file:///")) {
      return unescaped(ref.replace(/^file:\/\/(\/(?=\w:))?/, ""));
    }
    const isLocal = file !== undefined || address.startsWith("file:");
    if (URL.canParse(ref) || !isLocal) return address;
    const folder = ref.startsWith("/") ? "" : file?.replace(/[^\\/]*$/, "");
    return (folder ?? "") + unescaped(ref.replace(/^\.\//, ""));
  }

  #leadsSomewhere(address: string): boolean {
    const [uri, fragment = ""] = address.split("#");
    if (/^[^/]/.test(fragment)) return this.#targets.has(address);
    return unescaped(fragment).split("/").slice(1).reduce(
      (at, key) =>
        (at as Schema)?.[key.replaceAll("~1", "/").replaceAll("~0", "~")],
      this.#targets.get(uri),
    ) !== undefined;
  }

  /** Reads a schema. `isBuiltIn` says which addresses need no file. */
  async read(root: Param, isBuiltIn: (uri: string) => boolean): Promise<void> {
    const path = (placeOf(root).file ?? "").split(/[\\/]/);
    this.#add(root, new URL(path.map(encodeURIComponent).join("/"), HERE).href);
    // A failed load is not yet an error: a later file may define that address by $id.
    const failures = new Map<string, string>();
    for (const reference of this.#references) {
      const uri = withoutFragment(this.#addressOf(reference));
      if (this.#targets.has(uri) || isBuiltIn(uri)) continue;
      const tree = await this.context.load(this.#fileOf(reference)).catch(
        (error) => {
          if (!(error instanceof ParamError)) throw error;
          failures.set(uri, error.message);
        },
      );
      if (tree) this.#add(tree, uri, reference.document.draft);
    }
    for (const reference of this.#references) {
      const { schema, node } = reference;
      const address = this.#addressOf(reference);
      const uri = withoutFragment(address);
      if (!isBuiltIn(uri) && !this.#leadsSomewhere(address)) {
        const reason = this.#targets.has(uri)
          ? "it leads to nothing"
          : failures.get(uri);
        throw this.#error(
          node,
          `Cannot follow the $ref ${schema.$ref}: ${reason}`,
        );
      }
      if (!`${schema.$ref}`.startsWith("#")) schema.$ref = address;
    }
  }
}
