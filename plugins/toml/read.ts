// deno-lint-ignore-file no-import-prefix -- must resolve without a deno.json
// Tells paramkit where the library found each key and value.
import { type AST, ParseError, parseTOML } from "npm:toml-eslint-parser@1.0.3";
import * as pk from "../../lib/plugin/mod.ts";
import { sectionEnds, TableKeys } from "./sections.ts";
import { checkSize, MOST_CHARACTERS, printer } from "./write.ts";

/** A time without a zone is not an instant, so it is read as text. */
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

/** What a time's text holds that its node does not, such as its offset from UTC. */
function annotation(node: AST.TOMLValue): string | undefined {
  if (node.kind === "local-time" || node.kind === "local-date-time") {
    return "the type of a time with no zone";
  }
  const offset = node.kind === "offset-date-time" &&
    /[-+](?!00:00)\d\d:\d\d$/.exec(node.datetime);
  return offset ? `the offset ${offset}` : undefined;
}

/** `offset` is where the parsed text starts in the file. */
function value(
  node: AST.TOMLContentNode,
  offset: number,
  path?: string[],
  start = node.range[0] + offset,
): pk.PathNode {
  const valueStart = node.range[0] + offset, end = node.range[1] + offset;
  if (node.type === "TOMLValue") {
    return {
      path,
      start,
      valueStart,
      end,
      value: scalar(node),
      annotation: annotation(node),
    };
  }
  const inside = [valueStart + 1, end - 1] as const;
  if (node.type === "TOMLInlineTable") {
    const members = node.body.map((member) => pair(member, offset));
    return { path, start, valueStart, end, inside, members };
  }
  const items = node.elements.map((item) => value(item, offset));
  return { path, start, valueStart, end, inside, items };
}

const nameOf = (key: AST.TOMLBare | AST.TOMLQuoted) =>
  "name" in key ? key.name : key.value;

function pair(node: AST.TOMLKeyValue, offset: number): pk.PathNode {
  const path = node.key.keys.map(nameOf);
  return value(node.value, offset, path, node.range[0] + offset);
}

function table(
  node: AST.TOMLTable,
  text: string,
  offset: number,
  path = node.resolvedKey,
): pk.PathNode {
  const start = node.range[0] + offset;
  const end = text.indexOf("]", node.key.range[1] + offset) +
    (node.kind === "array" ? 2 : 1);
  const members = node.body.map((member) => pair(member, offset));
  return { path, start, valueStart: end, end, isSection: true, members };
}

type Version = "1.0" | "1.1";

/** About the most memory that a text needs, from the marks that can start a key or a value. */
function bytesToParse(text: string): number {
  let marks = 0;
  for (const mark = /[,.=[{]|#+/g; mark.test(text);) marks++;
  return marks * 1500;
}

function parse(text: string, tomlVersion: Version, file?: string) {
  pk.checkRoom(bytesToParse(text), file);
  return parseTOML(text, { tomlVersion }).body[0].body;
}

/** The top-level pairs and the sections of a text. */
export function readWhole(
  text: string,
  version: Version,
  file?: string,
): pk.PathNode[] {
  return parse(text, version, file).map((node) =>
    node.type === "TOMLTable" ? table(node, text, 0) : pair(node, 0)
  );
}

/** The same, one section at a time. It gives nothing if the text may be invalid. */
export function readBySection(
  text: string,
  version: Version,
  file?: string,
): pk.PathNode[] | undefined {
  const root = new TableKeys(), members: pk.PathNode[] = [];
  const addKey = (keys: TableKeys, { key }: AST.TOMLKeyValue) =>
    keys.addKey(nameOf(key.keys[0]));
  let offset = 0;
  for (const end of sectionEnds(text)) {
    let nodes;
    try {
      nodes = parse(text.slice(offset, end), version, file);
    } catch (error) {
      if (error instanceof ParseError) return undefined;
      throw error;
    }
    for (const node of nodes) {
      if (node.type === "TOMLKeyValue") {
        addKey(root, node);
        members.push(pair(node, offset));
        continue;
      }
      const found = root.addHeader(
        node.key.keys.map(nameOf),
        node.kind === "array",
      );
      if (!found || !node.body.every((one) => addKey(found[0], one))) {
        return undefined;
      }
      members.push(table(node, text, offset, found[1]));
    }
    offset = end;
  }
  return members;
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
  // TOML forbids a lone CR, but the library accepts it.
  const bareReturn = text.search(/\r(?!\n)/);
  if (bareReturn >= 0) {
    throw refusal("A TOML line ends in LF or CRLF, not CR alone", bareReturn);
  }
  try {
    const tomlVersion = version === "1.1" ? "1.1" : "1.0";
    const members = readBySection(text, tomlVersion, context.file) ??
      readWhole(text, tomlVersion, context.file);
    return pk.treeFromPaths(members, context, printer);
  } catch (error) {
    if (error instanceof ParseError) throw refusal(error.message, error.index);
    if (!(error instanceof RangeError)) throw error;
    throw context.error(
      `It nests past the limit of ${pk.limits.depth} levels, or has a value past the limit of ${MOST_CHARACTERS} characters`,
    );
  }
}
