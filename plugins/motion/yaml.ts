// The two YAML forms, as layers over the `yaml` format, which keeps their comments.
import {
  type DecodeContext,
  type EncodeContext,
  isContainer,
  Origin,
  Param,
  placeOf,
  TextOrigin,
} from "../../lib/plugin/mod.ts";
import yaml from "../yaml/mod.ts";
import { FAILS, readDiff } from "./motdiff.ts";
import { FLAGS, hashAt, hashText, Source, typedList } from "./shape.ts";

const [codec] = yaml.codecs!;
const HEADER =
  "# Numbers are amounts to add to the base's, modulo 256: 255 takes 1 away.\n";

/** Reads a whole list, with the types of the binary. */
export async function decodeList(
  bytes: Uint8Array,
  context: DecodeContext,
): Promise<Param> {
  const plain = await codec.decode(bytes, context), root = typedList(plain);
  const old = [...plain.get("list")].map((motion) => motion.get("flags"))
    .find((flags) => flags.length < FLAGS.length);
  if (old) {
    context.warn(
      `${old.path} has ${old.length} of the ${FLAGS.length} flags, ${FAILS}. ` +
        "Saving an edit adds the rest",
      placeOf(old),
    );
  }
  return root;
}

/** A typed node in YAML's types. `old` is edited and given back, where it can be. */
function spelt(node: Param, old?: Param): Param {
  let next: Param;
  if (isContainer(node)) {
    const kept = old?.type === node.type ? old : undefined;
    const olds = new Map(
      kept?.entries().map((entry) => [
        node.type === "list" ? entry[0] : hashAt(entry[1], entry[0]),
        entry,
      ]),
    );
    const members = node.entries().map(([key, child]) => {
      const isHash = typeof key === "number";
      const [name, was] = olds.get(hashAt(child, key)) ??
        [isHash ? hashText(key) : key];
      return [name, spelt(child, was)] as const;
    });
    if (kept?.length === members.length) {
      // Only motions and items have an order. Fields stay where the text has them.
      const isOrdered = typeof node.keys()[0] === "number", all = [...kept];
      const isKept = members.every(([, one], at) =>
        isOrdered ? one === all[at] : one.parent === kept
      );
      if (isKept) return kept;
    }
    return node.type === "list"
      ? (kept ?? Param.list()).setList(members.map(([, one]) => one))
      : (kept ?? Param.struct()).setStruct(members);
  } else if (node.type === "hash") {
    const isSame = old && old.type !== "null" &&
      hashAt(old, old.value as string | number) === node.value;
    next = isSame ? old : Param.str(hashText(node.value as number));
  } else next = Param.from(node.value);
  if (old?.type !== next.type) return old?.become(next) ?? next;
  if (!old.equals(next)) old.value = next.value;
  return old;
}

/** Writes a whole list, over the text that it came from if there is one. */
export async function encodeList(
  root: Param,
  context: EncodeContext,
): Promise<string | Uint8Array> {
  const origin = Origin.of(root);
  const old = origin instanceof Source ? origin.root.clone() : undefined;
  return await codec.encode(spelt(typedList(root), old), context);
}

/** Respells yamlist's `- !Altered` as a map, and drops `!Some`, line for line. */
function withoutTags(text: string): string {
  let dash = Infinity;
  return text.replace(/^ *\S.*/gm, (line) => {
    const step = /^( *)- !(Removed|Altered|Inserted)(?=\s*(#.*)?$)/.exec(line);
    if (step) {
      dash = step[1].length;
      return `${step[1]}- ${step[2]}:${line.slice(step[0].length)}`;
    }
    if (line.search(/\S/) > dash) return `  ${line}`;
    if (!/^\s*#/.test(line)) dash = Infinity;
    return line.replace(/^( *extra:) +!Some\b/, "$1");
  });
}

/** Puts the fields that lie directly in an `extra` under `Some`. */
function withSome(text: string): string {
  return text.replace(
    /^( +)extra:(?: +#.*| *)(\r?\n)((?:\1 +.*(?:\r?\n|$)| *\r?\n)+)/gm,
    (all, indent: string, newline: string, body: string) =>
      /^ *Some:/m.test(body) || !/^ *\w+:/m.test(body)
        ? all
        : `${all.slice(0, -body.length)}${indent}  Some:${newline}` +
          body.replace(/^(?= +\S)/gm, "  "),
  ).replace(/^( +extra: +)(\{(?! *Some:).*?\})/gm, "$1{ Some: $2 }");
}

/** Checks a .motdiff, and warns of the first field that the loader would miss. */
function checkDiff(root: Param, { warn }: Pick<DecodeContext, "warn">): void {
  let isTold = false;
  readDiff(root, (struct, name) => {
    const message = `${struct.path || "The file"} lacks ${name}, ${FAILS}`;
    if (!isTold) warn(message, placeOf(struct));
    isTold = true;
  });
}

/** Reads a .motdiff in either spelling, as the tree of the one that the loader reads. */
export async function decodeDiff(
  bytes: Uint8Array,
  context: DecodeContext,
): Promise<Param> {
  const text = withoutTags(context.text());
  const root = await codec.decode(bytes, { ...context, text: () => text });
  if (text !== context.text()) {
    context.warn(
      `It has tags such as !Some, ${FAILS}. Saving an edit writes it without them`,
    );
    for (const extra of root.select("altered.*.extra")) {
      if (extra.type !== "struct" || extra.has("Some")) continue;
      extra.become({ Some: extra.clone() });
    }
  }
  checkDiff(root, context);
  // It was checked at its own lines. Edits go over the respelt text, with its comments.
  const respelt = text === context.text() ? text : withSome(text);
  if (respelt === text) return root;
  const nested = await codec.decode(bytes, {
    ...context,
    text: () => respelt,
    warn() {},
  });
  return nested.equals(root) ? nested : root;
}

/** Writes a .motdiff that the loader reads. */
export async function encodeDiff(
  root: Param,
  context: EncodeContext,
): Promise<string> {
  checkDiff(root, context);
  const origin = Origin.of(root);
  if (context.originalText === undefined || !(origin instanceof TextOrigin)) {
    const plain = Param.from(root.toJSON());
    return HEADER + await codec.encode(plain, context);
  }
  const originalText = origin.text;
  return await codec.encode(root, { ...context, originalText }) as string;
}
