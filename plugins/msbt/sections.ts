// The frame of an MSBT file: a header, and sections that are padded to 16 bytes.
import {
  BinaryReader,
  BinaryWriter,
  type ByteOrder,
  type CodecContext,
} from "../../lib/plugin/mod.ts";

const SIGNATURE = "MsgStdBn", HEADER_SIZE = 32, FILLER = 0xab;
const MARK_AT = 8, ENCODING_AT = 12, COUNT_AT = 14, LENGTH_AT = 18;

/** A section. `start` is the offset of its body in the file that was read. */
export interface Section {
  tag: string;
  start: number;
  body: Uint8Array;
}

/** All of a file, with the bodies of its sections unread. */
export interface Frame {
  order: ByteOrder;
  header: Uint8Array;
  sections: Section[];
}

/** The frame of a new file, as Smash Ultimate has it. */
export function newFrame(): Frame {
  const header = new Uint8Array(HEADER_SIZE);
  header.set(new TextEncoder().encode(SIGNATURE));
  header.set([0xff, 0xfe, 0, 0, 1, 3], MARK_AT);
  const sections = ["LBL1", "ATR1", "TXT2"].map((tag) => (
    { tag, start: 0, body: new Uint8Array(8) }
  ));
  return { order: "little", header, sections };
}

/** Splits a file into its sections. */
export function readFrame(bytes: Uint8Array, context: CodecContext): Frame {
  const reader = new BinaryReader(bytes, context);
  const fail = (offset: number, reason: string) =>
    context.error(`Cannot read the MSBT: ${reason}`, { offset });
  if (String.fromCharCode(...reader.bytes(8)) !== SIGNATURE) {
    throw fail(0, `it does not start with ${SIGNATURE}`);
  }
  const mark = reader.number("u16");
  if (mark === 0xfffe) reader.order = "big";
  else if (mark !== 0xfeff) throw fail(MARK_AT, "it has no byte-order mark");
  reader.offset = ENCODING_AT;
  if (reader.number("u8") !== 1) {
    throw fail(ENCODING_AT, "only UTF-16 text is supported");
  }
  reader.offset = COUNT_AT;
  const count = reader.number("u16");
  reader.offset = LENGTH_AT;
  const length = reader.number("u32");
  if (length !== bytes.length) {
    throw fail(LENGTH_AT, `it states ${length} bytes, but has ${bytes.length}`);
  }
  reader.offset = HEADER_SIZE;
  const sections: Section[] = [];
  while (sections.length < count) {
    const tag = String.fromCharCode(...reader.bytes(4));
    const size = reader.number("u32");
    reader.bytes(8);
    sections.push({ tag, start: reader.offset, body: reader.bytes(size) });
    reader.bytes(-size & 15);
  }
  if (reader.offset !== length) {
    throw fail(reader.offset, `it does not end with its ${count} sections`);
  }
  return { order: reader.order, header: bytes.slice(0, HEADER_SIZE), sections };
}

/** Joins sections into a file. */
export function writeFrame(frame: Frame, context: CodecContext): Uint8Array {
  const writer = new BinaryWriter(context, frame.order);
  writer.bytes(frame.header);
  for (const { tag, body } of frame.sections) {
    for (const letter of tag) writer.number("u8", letter.charCodeAt(0));
    writer.number("u32", body.length);
    writer.offset += 8;
    writer.bytes(body);
    writer.bytes(new Uint8Array(-body.length & 15).fill(FILLER));
  }
  const length = writer.offset;
  writer.offset = COUNT_AT;
  writer.number("u16", frame.sections.length);
  writer.offset = LENGTH_AT;
  writer.number("u32", length);
  return writer.finish();
}
