// motion_list.bin: a header, and the motions back to back.
import {
  BinaryReader,
  BinaryWriter,
  type CodecContext,
  type DecodeContext,
  hash40,
  hashLabel,
  limits,
  type Members,
  Origin,
  type Param,
  type Place,
} from "../../lib/plugin/mod.ts";
import { EXTRA, FLAGS, MOST_ANIMATIONS, MOTION, typedList } from "./shape.ts";

const SIGNATURE = hash40("motion");
const MOTION_KEYS = Object.keys(MOTION.fields);
const EXTRA_KEYS = Object.keys(EXTRA.fields);
/** The number of nodes in a motion, without its lists' items and its extra block. */
const MOTION_NODES = 1 + MOTION_KEYS.length + FLAGS.length;

/** A file that is being read, or was. A node's number is its offset. */
class ListFile extends Origin {
  /** Whether it ends in padding, which the reference library leaves out. */
  endsInPadding = false;
  readonly #reader: BinaryReader;
  readonly #context: CodecContext;
  #nodes = 3;

  constructor(bytes: Uint8Array, context: DecodeContext) {
    super(context.file, context.time);
    this.#reader = new BinaryReader(bytes, this.#context = context);
  }

  override locate(offset: number): Place {
    return { offset };
  }

  #fail(offset: number, reason: string): Error {
    const message = `Cannot read the motion list: ${reason}`;
    return this.#context.error(message, { offset });
  }

  /** Counts nodes before they are made. */
  #count(at: number, more: number): void {
    if ((this.#nodes += more) <= limits.nodes) return;
    const most = limits.nodes.toLocaleString("en");
    throw this.#fail(at, `it is past the limit of ${most} nodes`);
  }

  #struct(at: number, keys: Members["keys"], nodes: Param[]): Param {
    return this.struct(at, { members: { keys, nodes } });
  }

  #hash(): Param {
    const at = this.#reader.offset, hash = this.#reader.bigint("u64");
    if (hash >> 40n) throw this.#fail(at, "a hash has more than 40 bits");
    return this.scalar(at, "hash", Number(hash));
  }

  #byte(): Param {
    return this.scalar(this.#reader.offset, "u8", this.#reader.number("u8"));
  }

  #flags(): Param {
    const at = this.#reader.offset, bits = this.#reader.number("u16");
    if (bits >> FLAGS.length) throw this.#fail(at, "an unknown flag is set");
    const flag = (bit: number) => this.scalar(at, "bool", !!(bits >> bit & 1));
    return this.#struct(at, FLAGS, FLAGS.map((_, bit) => flag(bit)));
  }

  #animations(count: number): Param {
    const at = this.#reader.offset;
    const nodes = Array.from({ length: count }, () => this.#hash()).map((
      name,
    ) =>
      this.#struct(this.positionOf(name), ["name", "unk"], [name, this.#byte()])
    );
    return this.list(at, { members: { nodes } });
  }

  #scripts(count: number): Param {
    const at = this.#reader.offset, nodes: Param[] = [];
    while (nodes.length < count) nodes.push(this.#hash());
    return this.list(at, { members: { nodes } });
  }

  #extra(): Param {
    const at = this.#reader.offset;
    const frames = [this.#byte(), this.#byte(), this.#byte()];
    const flag = this.#reader.number("u8");
    if (flag > 1) throw this.#fail(at + 3, `no_stop_intp is ${flag}`);
    const last = this.scalar(at + 3, "bool", flag === 1);
    return this.#struct(at, EXTRA_KEYS, [...frames, last]);
  }

  #motion(): Param {
    const reader = this.#reader, at = reader.offset;
    const nodes = [this.#hash(), this.#flags(), this.#byte()];
    const countAt = reader.offset, count = reader.number("u8");
    const size = reader.number("u32"), hasExtra = size % 8 === 4;
    if (count > MOST_ANIMATIONS) {
      throw this.#fail(countAt, `a motion has ${count} animations`);
    }
    if (size % 4 || size > reader.remaining) {
      throw this.#fail(countAt + 1, `scripts cannot take ${size} bytes`);
    }
    this.#count(countAt, 3 * count + (size >>> 3) + size % 8);
    nodes.push(this.#animations(count));
    const paddingAt = reader.offset;
    const padding = reader.bytes(reader.remaining && -paddingAt & 3);
    if (padding.some(Boolean)) throw this.#fail(paddingAt, "expected zeros");
    this.endsInPadding = padding.length > 0 && size === 0;
    nodes.push(
      this.#scripts(size >>> 3),
      hasExtra ? this.#extra() : this.scalar(reader.offset, "null", null),
    );
    return this.#struct(at, MOTION_KEYS, nodes);
  }

  read(): Param {
    const reader = this.#reader;
    if (reader.bigint("u64") !== BigInt(SIGNATURE)) {
      throw this.#fail(0, 'it does not start with the hash of "motion"');
    }
    const path = this.#hash(), motions = new Map<number, Param>();
    const listAt = reader.offset, count = reader.bigint("u64");
    this.#count(listAt, Number(count) * MOTION_NODES);
    while (motions.size < count) {
      const at = reader.offset, name = this.#hash().value as number;
      if (motions.has(name)) {
        throw this.#fail(at, `${hashLabel(name)} is there twice`);
      }
      motions.set(name, this.#motion());
    }
    if (reader.remaining) {
      throw this.#fail(reader.offset, `it goes on after its ${count} motions`);
    }
    const list = this.#struct(listAt, [...motions.keys()], [
      ...motions.values(),
    ]);
    return this.#struct(0, ["motion_path", "list"], [path, list]);
  }
}

/** Reads a motion list. What the tree could not hold is refused. */
export function decode(bytes: Uint8Array, context: DecodeContext): Param {
  return new ListFile(bytes, context).read();
}

/** Writes a motion list. */
export function encode(root: Param, context: CodecContext): Uint8Array {
  const writer = new BinaryWriter(context), origin = Origin.of(root);
  const hash = (value: unknown) =>
    writer.bigint("u64", BigInt(value as number));
  const byte = (node: Param) => writer.number("u8", Number(node.value));
  const pad = () => writer.offset += -writer.offset & 3;
  const [path, list] = typedList(root);
  hash(SIGNATURE);
  hash(path.value);
  writer.bigint("u64", BigInt(list.length));
  for (const [name, motion] of list.entries()) {
    const [script, flags, blend, animations, scripts, extra] = motion;
    const extras = extra.type === "null" ? [] : [...extra];
    const size = 8 * scripts.length + extras.length;
    pad();
    hash(name);
    hash(script.value);
    writer.number(
      "u16",
      [...flags].reduce(
        (bits, { value }, bit) => bits | Number(value) << bit,
        0,
      ),
    );
    byte(blend);
    writer.number("u8", animations.length);
    writer.number("u32", size);
    for (const one of animations) hash(one.get("name").value);
    for (const one of animations) byte(one.get("unk"));
    if (size > 0) pad();
    for (const one of scripts) hash(one.value);
    extras.forEach(byte);
  }
  if (origin instanceof ListFile && origin.endsInPadding) pad();
  return writer.finish();
}
