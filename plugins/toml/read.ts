// deno-lint-ignore-file no-import-prefix -- must resolve without a deno.json
// Tells paramkit where the library found each key and value.
import { type AST, ParseError, parseTOML } from "npm:toml-eslint-parser@1.0.3";
import * as pk from "../../lib/plugin/mod.ts";
import { checkSize, syntax } from "./write.ts";

/** A time without a zone is no moment, so it is read as its text. */
function scalar(node: AST.TOMLValue): pk.Param {
  switch (node.kind) {
    case "string":
      return pk.Param.str(node.value);
    case "boolean":
      return pk.Param.bool(node.value);
    case "integer":
      return pk.Param.int(node.bigint);
    case "float":
      return pk.Param.f64(node.value);
    case "local-date":
      return pk.Param.date(node.datetime);
    case "offset-date-time":
      return pk.Param.datetime(node.datetime.replace(/(\.\d{9})\d+/, "$1"));
    default:
      return pk.Param.str(node.datetime);
  }
}

/** What a time's text says besides its value. */
function annotation(node: AST.TOMLValue): string | undefined {
  if (/^local-.*time$/.test(node.kind)) {
    return "the type of a time with no zone";
  }
  const offset = node.kind === "offset-date-time" &&
    /[-+](?!00:00)\d\d:\d\d$/.exec(node.datetime);
  return offset ? `the offset ${offset}` : undefined;
}

function value(
  node: AST.TOMLContentNode,
  path?: string[],
  start = node.range[0],
): pk.PathNode {
  const [valueStart, end] = node.range;
  if (node.type === "TOMLValue") {
    const read = { value: scalar(node), annotation: annotation(node) };
    return { path, start, valueStart, end, ...read };
  }
  const inside = [valueStart + 1, end - 1] as const;
  if (node.type === "TOMLInlineTable") {
    return {
      path,
      start,
      valueStart,
      end,
      inside,
      members: node.body.map(pair),
    };
  }
  const items = node.elements.map((item) => value(item));
  return { path, start, valueStart, end, inside, items };
}

function pair(node: AST.TOMLKeyValue): pk.PathNode {
  const path = node.key.keys.map((key) => "name" in key ? key.name : key.value);
  return value(node.value, path, node.range[0]);
}

function table(node: AST.TOMLTable, text: string): pk.PathNode {
  const { resolvedKey: path, range: [start], key, kind, body } = node;
  const end = text.indexOf("]", key.range[1]) + (kind === "array" ? 2 : 1);
  const members = body.map(pair);
  return { path, start, valueStart: end, end, isSection: true, members };
}

export function decode(bytes: Uint8Array, context: pk.DecodeContext): pk.Param {
  checkSize(bytes.length, context);
  const text = context.text("utf-8");
  const refusal = (reason: string, index: number) =>
    context.error(reason, pk.lineAndColumn(text, index));
  const version = String(context.options.version ?? "1.1");
  // A script may give the number 1.0, which prints as 1.
  if (version !== "1.1" && version !== "1.0" && version !== "1") {
    throw context.error(`The TOML version must be 1.0 or 1.1, not ${version}`);
  }
  // The library lets this pass.
  const bareReturn = text.search(/\r(?!\n)/);
  if (bareReturn >= 0) {
    throw refusal("A TOML line ends in LF or CRLF, not CR alone", bareReturn);
  }
  try {
    const tomlVersion = version === "1.1" ? "1.1" : "1.0";
    const members = parseTOML(text, { tomlVersion }).body[0].body.map((node) =>
      node.type === "TOMLTable" ? table(node, text) : pair(node)
    );
    return pk.treeFromPaths(members, context, syntax);
  } catch (error) {
    if (error instanceof ParseError) throw refusal(error.message, error.index);
    if (!(error instanceof RangeError)) throw error;
    throw context.error(`It nests past the limit of ${pk.limits.depth} levels`);
  }
}
