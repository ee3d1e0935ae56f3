// deno-lint-ignore-file no-import-prefix -- must resolve without a deno.json
// Turns js-yaml's events into nodes that know where they start and end.
import {
  type DocumentEvent,
  EVENT_ID,
  getScalarValue,
  parseEvents,
  type ScalarEvent,
  YAMLException,
} from "npm:js-yaml@5.6.0";
import {
  checkRoom,
  type CodecContext,
  limits,
  lineAndColumn,
} from "../../lib/plugin/mod.ts";
import { readTagged, TAG_TYPES, type Version } from "./scalars.ts";
import {
  type Events,
  FLOW,
  Skimmer,
  skipComma,
  skipSpace,
  STYLES,
} from "./skim.ts";
import { Syntax } from "./syntax.ts";

/** A parsed text. With several documents, `root` is a list of them. */
export interface Parsed {
  root: Syntax;
  isStream: boolean;
  /** The first value of each anchor's name. */
  anchors: Map<string, Syntax>;
}

/** js-yaml's number for `|+` and `>+`, which keep the blank lines at their end. */
const KEEP = 3;

/** The text of a scalar, with its quotes and escapes read. */
export const scalarText = (text: string, { event }: Syntax): string =>
  event ? getScalarValue(text, event) : "";

/** The structs that a merge key names, the one that wins first. */
export function mergeSources(merge: Syntax): Syntax[] {
  const value = merge.target ?? merge;
  return value.kind === "list"
    ? value.members!.map((one) => one.target ?? one)
    : [value];
}

/** Goes back from `end` over the lines that have only spaces, `most` at most. */
function beforeBlankLines(text: string, end: number, most: number): number {
  while (true) {
    let at = end;
    while (text[at - 1] === " " && end - at < most) at--;
    if (text[at - 1] !== "\n" && text[at - 1] !== "\r") return end;
    end = at - (text.endsWith("\r\n", at) ? 2 : 1);
  }
}

/** About the most memory that a text needs, from the marks that can start a value. */
function bytesToParse(text: string): number {
  const count = (mark: RegExp) => {
    let found = 0;
    while (mark.test(text)) found++;
    return found;
  };
  // A long scalar is put together from a piece for each line or escape.
  return count(/[,[{]|[-:?]\s/g) * 600 + count(/[\n\\]|''/g) * 200;
}

/** Parses and checks a whole text. `noAnchor` gives the message for an alias with no anchor. */
export function parse(
  text: string,
  chosen: Version | undefined,
  context: Pick<CodecContext, "error" | "warn"> & { file?: string },
  noAnchor = (name: string) => `The alias *${name} has no anchor before it`,
): Parsed {
  const fail = (message: string, at: number): never => {
    throw context.error(message, lineAndColumn(text, at));
  };
  const tooDeep = `The file nests past the limit of ${limits.depth} levels`;
  const bytes = bytesToParse(text);
  // Asking V8 about its heap takes longer than is worth it for less.
  if (bytes > 2 ** 26) checkRoom(bytes, context.file);
  let events: Events;
  try {
    events = parseEvents(text, { maxDepth: limits.depth + 8 });
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const { reason, mark } = error;
    const message = /maxDepth/.test(reason)
      ? tooDeep
      : `Invalid YAML: ${reason}`;
    return fail(message, mark?.position ?? 0);
  }
  const anchors = new Map<string, Syntax>(),
    visible = new Map<string, Syntax>();
  let next = 0, at = 0, version = chosen ?? "1.2";
  let handles = new Map<string, string>();

  const skimmer = new Skimmer(text, events);

  const peek = (from = at) => skipSpace(text, from);
  const isMark = (char: string, where: number) =>
    text[where] === char && !/[^ \t\r\n]/.test(text[where + 1] ?? "");
  const column = (where: number) => lineAndColumn(text, where).column;
  const make = (kind: Syntax["kind"], style: Syntax["style"]) =>
    new Syntax(kind, style, version, at);

  function add(parent: Syntax, member: Syntax, head: number): void {
    member.parent = parent;
    member.head = head;
    parent.members!.push(member);
    parent.size += member.size;
    parent.height = Math.max(parent.height, member.height + 1);
    if (parent.height > limits.depth) fail(tooDeep, head);
    if (parent.size <= limits.nodes) return;
    const most = limits.nodes.toLocaleString("en-US");
    fail(
      `With its aliases expanded, the file is past the limit of ${most} nodes`,
      head,
    );
  }

  function readScalar(node: Syntax, event: ScalarEvent): void {
    node.event = event;
    node.style = STYLES[event.style];
    if (node.style === "block") {
      node.start = peek();
      at = event.valueEnd;
      if (event.chomping !== KEEP) {
        // Blank lines at its end are not the value's, unless they are indented further.
        at = beforeBlankLines(text, at, Math.max(event.indent, 0));
      }
    } else if (event.valueStart >= 0) {
      const quote = node.style === "quoted" ? 1 : 0;
      node.start = event.valueStart - quote;
      at = event.valueEnd + quote;
    }
    if (!node.types) return;
    const value = scalarText(text, node);
    if (readTagged(value, node.types, version)) return;
    fail(`${JSON.stringify(value)} is not a valid ${node.tag}`, node.start);
  }

  /** Shared by all unquoted keys with no tag or anchor, which is nearly all keys. */
  const bareKey = make("scalar", "plain");

  /** Reads such a key with its value, and makes no node for the key. */
  function readBareEntry(): Syntax | undefined {
    const event = events[next];
    const isBare = event.type === EVENT_ID.SCALAR && event.valueStart === at &&
      STYLES[event.style] === "plain" && text[event.valueEnd] === ":" &&
      text[at] !== "<";
    if (!isBare) return undefined;
    next++;
    at = event.valueEnd + 1;
    const member = read();
    member.keySyntax = bareKey;
    member.key = getScalarValue(text, event);
    return member;
  }

  function readEntry(inFlow: boolean): Syntax {
    const head = at, isExplicit = isMark("?", at);
    if (isExplicit) at++;
    const key = read(), colon = peek(), named = key.target ?? key;
    const hasColon = isExplicit && !inFlow
      ? isMark(":", colon) && column(colon) === column(head)
      : text[colon] === ":";
    if (hasColon) at = colon + 1;
    const member = read();
    if (!hasColon) member.lacksColon = true;
    member.keySyntax = key;
    member.key = named.kind === "scalar"
      ? scalarText(text, named)
      : text.slice(named.start, named.end).replace(/\s+/g, " ");
    if (member.key === "<<" && key.style === "plain" && !key.types) {
      member.isMerge = true;
      if (mergeSources(member).some(({ kind }) => kind !== "struct")) {
        fail("A merge key takes a mapping or a list of mappings", head);
      }
    }
    return member;
  }

  function readMembers(node: Syntax): void {
    const inFlow = node.style !== "block";
    const keys = node.kind === "struct" ? new Set<string>() : undefined;
    node.members = [];
    node.size = node.height = 1;
    at = node.start;
    if (node.style === "flow") at++;
    while (events[next].type !== EVENT_ID.POP) {
      const head = at = inFlow ? skipComma(text, at) : peek();
      if (!keys && !inFlow) at++;
      const member = keys ? readBareEntry() ?? readEntry(inFlow) : read();
      if (!member.isMerge && keys?.has(member.key!)) {
        const key = JSON.stringify(member.key);
        context.warn(
          `The key ${key} is repeated. Both are kept, but other programs take the last or refuse the file`,
          lineAndColumn(text, head),
        );
      }
      keys?.add(member.key!);
      add(node, member, head);
    }
    next++;
    if (node.style === "flow") at = skipComma(text, at) + 1;
  }

  /** Reads the members that were passed over, which may be while others are read. */
  function readLater(node: Syntax, firstEvent: number): void {
    const before = { next, at, version };
    next = firstEvent;
    version = node.version;
    readMembers(node);
    ({ next, at, version } = before);
  }

  function read(): Syntax {
    const event = events[next++], node = make("scalar", "plain");
    if (!("anchorStart" in event)) throw new Error("a value is missing");
    const name = event.anchorStart < 0
      ? undefined
      : text.slice(event.anchorStart, event.anchorEnd);
    if (event.type === EVENT_ID.ALIAS) {
      const start = event.anchorStart - 1;
      const target = visible.get(name!) ?? fail(noAnchor(name!), start);
      if (target.end < 0) {
        fail(`The alias *${name} is inside its own anchor`, start);
      }
      const { size, height } = target, end = at = event.anchorEnd;
      return Object.assign(node, {
        kind: "alias",
        target,
        size,
        height,
        start,
        end,
      });
    }
    if (name !== undefined) {
      visible.set(node.anchor = name, node);
      if (!anchors.has(name)) anchors.set(name, node);
    }
    if (event.tagStart >= 0) {
      // Expand the handle, so that the tag can be copied to a text without this %TAG line.
      node.tag = text.slice(event.tagStart, event.tagEnd).replace(
        /^(!(?:[\w-]*!)?)([^<].*)$/,
        (tag, handle, rest) =>
          handles.has(handle) ? `!<${handles.get(handle)}${rest}>` : tag,
      );
      const short = node.tag.replace(/^!<tag:yaml.org,2002:(.*)>$/, "!!$1");
      node.types = TAG_TYPES.get(short);
    }
    node.start = at = Math.max(at, event.anchorEnd, event.tagEnd);
    node.end = -1;
    if (event.type === EVENT_ID.SCALAR) readScalar(node, event);
    else {
      const first = events[next], open = node.start = peek();
      node.kind = event.type === EVENT_ID.MAPPING ? "struct" : "list";
      const isPair = node.kind === "struct" &&
        (text[open] !== "{" || ("start" in first && first.start === open));
      node.style = event.style !== FLOW ? "block" : isPair ? "pair" : "flow";
      if (skimmer.skim(next - 1) && skimmer.size <= limits.nodes) {
        node.deferMembers(readLater, next);
        node.size = skimmer.size;
        node.height = skimmer.height;
        next = skimmer.next;
        at = skimmer.end;
      } else readMembers(node);
    }
    node.end = at;
    return node;
  }

  const documents: [Syntax, number][] = [];
  while (next < events.length) {
    const { explicitStart, directives } = events[next++] as DocumentEvent;
    const isOld = directives.some((d) =>
      d.kind === "yaml" && d.version === "1.1"
    );
    version = chosen ?? (isOld ? "1.1" : "1.2");
    handles = new Map(
      directives.flatMap((d) => d.kind === "tag" ? [[d.handle, d.prefix]] : []),
    );
    visible.clear();
    at = peek();
    while (/^\.\.\.\s/.test(text.slice(at, at + 4))) at = peek(at + 3);
    const head = at;
    if (explicitStart) {
      const marker = /(?<=^|[\r\n\ufeff])---/g;
      marker.lastIndex = at;
      at = marker.exec(text)!.index + 3;
    }
    documents.push([read(), head]);
    next++;
  }
  if (documents.length < 2) {
    at = text.length;
    const root = documents[0]?.[0] ?? make("scalar", "plain");
    return { root, isStream: false, anchors };
  }
  const root = Object.assign(make("list", "block"), {
    start: 0,
    headEnd: 0,
    members: [],
  });
  for (const [document, head] of documents) add(root, document, head);
  return { root, isStream: true, anchors };
}
