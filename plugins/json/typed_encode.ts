import {
  type EncodeContext,
  hash40,
  hashHex,
  hashLabel,
  isContainer,
  type Key,
  makeScalar,
  Origin,
  type Param,
  type ParamList,
  type ScalarType,
} from "../../lib/plugin/mod.ts";
import { JsonDocument } from "./document.ts";
import { encode } from "./encode.ts";
import { checkDepth, PRETTY, scalarJson } from "./print.ts";
import {
  readHash,
  readScalar,
  TYPED_DEPTH,
  TypedDocument,
  VERSION,
} from "./typed_decode.ts";

/** A hash by name only if the name hashes to it, so no label file is needed. */
function hashJson(hash: number): string {
  const label = hashLabel(hash);
  const hex = hashHex(hash);
  return JSON.stringify(hash40(label) === hash ? label : hex);
}

function valueJson(node: Param): string {
  if (node.type === "hash") return hashJson(node.value as number);
  // In quotes, so that the file is strict JSON, and exact in every reader.
  const isAwkward = typeof node.value === "bigint" ||
    (typeof node.value === "number" && !Number.isFinite(node.value));
  return isAwkward ? `"${node}"` : scalarJson(node);
}

function text(
  node: Param,
  key: Key | undefined,
  indent: string,
  depth: number,
  context: EncodeContext,
): string {
  const name = key === undefined
    ? ""
    : typeof key === "number"
    ? `"hashKey": ${hashJson(key)}, `
    : `"key": ${JSON.stringify(key)}, `;
  if (!isContainer(node)) return `{${name}"${node.type}": ${valueJson(node)}}`;
  checkDepth(depth, context);
  const inner = indent + PRETTY.unit;
  const lines = node.entries().map(([own, child]) => {
    const key = node.type === "list" ? undefined : own;
    return `\n${inner}${text(child, key, inner, depth + 1, context)}`;
  });
  const className = node.className === undefined
    ? ""
    : `"class": ${JSON.stringify(node.className)}, `;
  const body = lines.length ? `${lines.join(",")}\n${indent}` : "";
  return `{${name}${className}"${node.type}": [${body}]}`;
}

function keyIn(form: Param): Key | undefined {
  if (form.has("key")) return form.get("key").value as string;
  const hash = form.getAll("hashKey")[0]?.value as string | number | undefined;
  return typeof hash === "string" ? readHash(hash) : hash;
}

function isAsRead(node: Param, origin: TypedDocument): boolean {
  const payload = origin.payload(origin.positionOf(node));
  const type = node.type as ScalarType;
  return node.equals(
    makeScalar(type, readScalar(type, origin.json.value(payload))),
  );
}

/** The text with only its values replaced, unless members were added or moved. */
function withValues(root: Param, origin: TypedDocument): string | undefined {
  const { json } = origin;
  const parts: string[] = [];
  let from = 0;
  const visit = (node: Param): boolean => {
    if (!Origin.isEdited(node)) return true;
    if (isContainer(node)) {
      return !Origin.isReshaped(node) &&
        Origin.editedIn(node).every(([, child]) => visit(child));
    }
    if (isAsRead(node, origin)) return true;
    const payload = origin.payload(origin.positionOf(node));
    parts.push(json.text.slice(from, json.start(payload)), valueJson(node));
    from = json.end(payload);
    return true;
  };
  const isRoot = origin.positionOf(root) === origin.root;
  return isRoot && visit(root)
    ? parts.join("") + json.text.slice(from)
    : undefined;
}

/** Writes the typed form. A file that was read keeps its comments and layout. */
export function encodeTyped(root: Param, context: EncodeContext): string {
  const origin = Origin.of(root);
  if (
    !(origin instanceof TypedDocument) ||
    origin.json.text !== context.originalText
  ) {
    return `{"paramkit": ${VERSION}, "root": ${
      text(root, undefined, "", 1, context)
    }}\n`;
  }
  const quick = withValues(root, origin);
  if (quick !== undefined) return quick;
  const limit = { depth: TYPED_DEPTH, nodes: Infinity };
  const parse = (json: string) =>
    new JsonDocument(json, undefined, context, limit).node(0);

  const toForm = (node: Param, key: Key | undefined, depth: number): Param => {
    const at = origin.positionOf(node);
    const form = at < 0 ? undefined : origin.json.node(at);
    if (!form || keyIn(form) !== key) {
      return parse(text(node, key, "", depth, context));
    }
    if (!Origin.isEdited(node)) return form;
    if (!isContainer(node)) {
      return isAsRead(node, origin)
        ? form
        : form.set(node.type, parse(valueJson(node)));
    }
    checkDepth(depth, context);
    const items = form.get(node.type) as ParamList;
    const next = node.entries().map(([own, child]) =>
      toForm(child, node.type === "list" ? undefined : own, depth + 1)
    );
    items.splice(0, items.length);
    for (const item of next) items.push(item);
    return form;
  };

  const document = origin.json.node(0).set("root", toForm(root, undefined, 1));
  return encode(document, context, { inlineStructs: true, depth: TYPED_DEPTH });
}
