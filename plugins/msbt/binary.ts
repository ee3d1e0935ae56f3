// An MSBT file as a struct from label to text, in the order of the texts.
import {
  BinaryReader,
  BinaryWriter,
  type CodecContext,
  type DecodeContext,
  limits,
  Origin,
  type Param,
  type Place,
} from "../../lib/plugin/mod.ts";
import { textsOf } from "./patch.ts";
import { type Frame, newFrame, readFrame, writeFrame } from "./sections.ts";
import { spell, unitsOf, utf16 } from "./tags.ts";

/** A file that was read. A node's number is its offset. */
class MsbtFile extends Origin {
  frame: Frame = newFrame();
  labels: string[] | undefined;
  buckets = 101;

  override locate(offset: number): Place {
    return { offset };
  }
}

const damage = (context: CodecContext, offset: number, reason: string) =>
  context.error(`Cannot read the MSBT: ${reason}`, { offset });

function bucketOf(label: Uint8Array, buckets: number): number {
  return label.reduce((sum, byte) => Math.imul(sum, 0x492) + byte >>> 0, 0) %
    buckets;
}

/** A reader at the start of the one section with a tag, which stops at its end. */
function open(
  tag: string,
  bytes: Uint8Array,
  frame: Frame,
  context: CodecContext,
): BinaryReader {
  const found = frame.sections.filter((section) => section.tag === tag);
  if (found.length !== 1) {
    const offset = found[1]?.start ?? frame.header.length;
    throw damage(context, offset, `it has ${found.length} ${tag} sections`);
  }
  const [{ start, body }] = found;
  const upToEnd = bytes.subarray(0, start + body.length);
  const reader = new BinaryReader(upToEnd, context, frame.order);
  reader.offset = start;
  return reader;
}

function readTexts(
  reader: BinaryReader,
  file: MsbtFile,
  context: CodecContext,
): Param[] {
  const start = reader.offset, size = reader.remaining;
  const count = reader.number("u32"), offsets: number[] = [];
  if (count >= limits.nodes) {
    throw damage(
      context,
      start,
      `it is past the limit of ${limits.nodes.toLocaleString("en")} nodes`,
    );
  }
  while (offsets.length < count) offsets.push(reader.number("u32"));
  return offsets.map((offset, i) => {
    // A tag may hold a zero, so only the next offset shows where a text ends.
    const at = reader.offset, length = (offsets[i + 1] ?? size) - offset;
    if (start + offset !== at || length < 2 || length % 2) {
      throw damage(
        context,
        start + 4 + 4 * i,
        `text ${i} has a wrong offset or length`,
      );
    }
    const text = spell(reader.bytes(length - 2), reader.order);
    if (reader.number("u16") !== 0) {
      throw damage(context, reader.offset - 2, `text ${i} has no terminator`);
    }
    return file.scalar(at, "str", text);
  });
}

function readLabels(
  reader: BinaryReader,
  count: number,
  context: CodecContext,
): { labels: string[]; buckets: number } {
  const start = reader.offset, buckets = reader.number("u32");
  if (buckets === 0) throw damage(context, start, "it has no label buckets");
  const labels = new Array<string>(count), seen = new Set<string>();
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  for (let bucket = 0; bucket < buckets; bucket++) {
    reader.offset = start + 4 + 8 * bucket;
    let left = reader.number("u32");
    reader.offset = start + reader.number("u32");
    for (; left > 0; left--) {
      const at = reader.offset, name = reader.bytes(reader.number("u8"));
      const label = decoder.decode(name), index = reader.number("u32");
      const fault = label.includes("\ufffd")
        ? "is not UTF-8"
        : bucketOf(name, buckets) !== bucket
        ? "is in the wrong bucket"
        : seen.has(label)
        ? "is there twice"
        : index >= count || index in labels
        ? "has no text of its own"
        : undefined;
      if (fault) {
        throw damage(
          context,
          at,
          `the label ${JSON.stringify(label)} ${fault}`,
        );
      }
      seen.add(labels[index] = label);
    }
  }
  if (seen.size < count) {
    throw damage(context, start, `${count} texts have ${seen.size} labels`);
  }
  return { labels, buckets };
}

/** Reads an MSBT file. */
export function decode(bytes: Uint8Array, context: DecodeContext): Param {
  const file = new MsbtFile(context.file, context.time);
  const frame = file.frame = readFrame(bytes, context);
  const section = (tag: string) => open(tag, bytes, frame, context);
  const nodes = readTexts(section("TXT2"), file, context);
  Object.assign(file, readLabels(section("LBL1"), nodes.length, context));
  return file.struct(0, { members: { nodes, keys: file.labels } });
}

function writeLabels(
  writer: BinaryWriter,
  labels: string[],
  count: number,
  context: CodecContext,
): void {
  const seen = new Set<string>(), encoder = new TextEncoder();
  const entries = labels.map((label, index) => {
    const name = encoder.encode(label);
    if (seen.has(label) || name.length > 255 || /[\ufffd\p{Cs}]/u.test(label)) {
      throw context.error(
        `Cannot write the label ${JSON.stringify(label)}: each must be ` +
          "unique, and at most 255 bytes of UTF-8",
      );
    }
    seen.add(label);
    return { name, index };
  });
  const buckets = Map.groupBy(entries, ({ name }) => bucketOf(name, count));
  writer.number("u32", count);
  for (let bucket = 0, end = 4 + 8 * count; bucket < count; bucket++) {
    const members = buckets.get(bucket) ?? [];
    writer.offset = 4 + 8 * bucket;
    writer.number("u32", members.length);
    writer.number("u32", end);
    writer.offset = end;
    for (const { name, index } of members) {
      writer.number("u8", name.length);
      writer.bytes(name);
      writer.number("u32", index);
    }
    end = writer.offset;
  }
}

function writeTexts(writer: BinaryWriter, nodes: Param[]): void {
  const { order } = writer;
  const texts = nodes.map((node) => utf16(`${unitsOf(node, order)}\0`, order));
  writer.number("u32", texts.length);
  let offset = 4 + 4 * texts.length;
  for (const { length } of texts) {
    writer.number("u32", offset);
    offset += length;
  }
  for (const text of texts) writer.bytes(text);
}

/** Writes an MSBT file, with the other sections of the one that was read. */
export function encode(root: Param, context: CodecContext): Uint8Array {
  const origin = Origin.of(root);
  const file = origin instanceof MsbtFile ? origin : new MsbtFile();
  const labels = textsOf(root).map(([label]) => label);
  const hasSameLabels = labels.length === file.labels?.length &&
    labels.every((label, at) => label === file.labels![at]);
  const sections = file.frame.sections.map((section) => {
    const { tag, body } = section;
    const writer = new BinaryWriter(context, file.frame.order);
    if (tag === "TXT2") writeTexts(writer, [...root]);
    else if (hasSameLabels) return section;
    else if (tag === "LBL1") writeLabels(writer, labels, file.buckets, context);
    else if (tag === "ATR1" && body.subarray(4).toHex() === "00000000") {
      writer.number("u32", labels.length);
      writer.number("u32", 0);
    } else if (["ATR1", "TSY1", "NLI1"].includes(tag)) {
      throw context.error(
        `Cannot add, remove or move labels: the file's ${tag} section has ` +
          "data for each text, which paramkit does not read",
      );
    } else return section;
    return { ...section, body: writer.finish() };
  });
  return writeFrame({ ...file.frame, sections }, context);
}
