import {
  type DecodeContext,
  limits,
  type Param,
} from "../../lib/plugin/basics.ts";
import { PrcFile, type Shape } from "./file.ts";
import {
  HASH,
  hasMagic,
  HEADER_SIZE,
  LIST,
  SIZES,
  STR,
  STRUCT,
} from "./layout.ts";
import { isPatchFile, warnOfMisreading } from "./misreading.ts";

/** The size of a bool or a number by its tag, and 0 for any other byte. */
const NUMBER_SIZES = new Uint8Array(256).map((_, tag) =>
  tag < HASH ? SIZES[tag] : 0
);

/** Reads a prc file. All of it is checked now; nodes are made when reached. */
export function decode(bytes: Uint8Array, context: DecodeContext): Param {
  const fail = (reason: string, offset: number) =>
    context.error(`Cannot read the prc file: ${reason}`, { offset });
  if (!hasMagic(bytes)) throw fail('it does not start with "paracobn"', 0);
  if (bytes.length < HEADER_SIZE) {
    throw fail("it ends in its header", bytes.length);
  }
  const header = new DataView(bytes.buffer, bytes.byteOffset, HEADER_SIZE);
  const [hashSize, refSize] = [8, 12].map((at) => header.getUint32(at, true));
  if (hashSize % 8 !== 0) {
    throw fail(`the hash table's size, ${hashSize}, is no multiple of 8`, 8);
  }
  const start = HEADER_SIZE + hashSize + refSize;
  if (start >= bytes.length) {
    throw fail(
      `it ends before its root, which is due at byte ${start}`,
      bytes.length,
    );
  }
  const file = new PrcFile(bytes, context);
  if (bytes[file.rootStart] !== STRUCT) {
    throw fail("its root is not a struct", file.rootStart);
  }
  check(file, fail);
  if (file.wideSlot >= 0) {
    context.warn(
      "A hash has more than 40 bits. Only a prc file keeps the rest of it",
      { offset: HEADER_SIZE + file.wideSlot * 8 },
    );
  }
  if (isPatchFile(context.file)) warnOfMisreading(file, context);
  return file.node(file.rootStart);
}

/**
 * Walks every node in member order, so that later reads cannot fail, and notes
 * on the file what the writer needs to know of its layout.
 */
function check(file: PrcFile, fail: (why: string, at: number) => Error): void {
  const { bytes, view, refStart, rootStart } = file;
  const end = bytes.length;
  const slotCount = file.hashes.length;
  const refSize = rootStart - refStart;
  const lastNul = refSize > 0 ? bytes.lastIndexOf(0, rootStart - 1) : -1;
  // Nodes may share children, but not so as to outgrow the file many times over.
  const allowed = Math.min(limits.nodes, 65_536 + end * 4);
  let count = 1;
  let nextSlot = 1;
  // Likewise for strings that start in the middle of another.
  const tails = new Set<number>();
  let tailBytes = 0;

  const cutShort = (at: number) =>
    fail(`a node runs past the end of the file, at byte ${end}`, at);

  function meet(slot: number, at: number): void {
    if (slot >= slotCount) {
      throw fail(`hash slot ${slot} is past the table of ${slotCount}`, at);
    }
    if (slot === nextSlot) nextSlot++;
    else if (slot > nextSlot) file.inWalkOrder = false;
  }

  /** Checks the node at `at`, and returns the bytes that it spans. */
  function node(at: number, depth: number): number {
    if (at >= end) throw cutShort(at);
    const tag = bytes[at];
    if (tag === LIST || tag === STRUCT) return container(at, tag, depth);
    if (tag === 0 || tag > STRUCT) throw fail(`${tag} is not a type's tag`, at);
    if (at + SIZES[tag] > end) throw cutShort(at);
    if (tag === HASH) {
      const slot = view.getUint32(at + 1, true);
      if (slot >= nextSlot || slot >= slotCount) meet(slot, at);
    } else if (tag === STR) string(refStart + view.getUint32(at + 1, true), at);
    return SIZES[tag];
  }

  function string(start: number, at: number): void {
    if (start > lastNul) throw fail("a string runs past the ref area", at);
    if (start === refStart || bytes[start - 1] === 0 || tails.has(start)) {
      return;
    }
    tails.add(start);
    if ((tailBytes += bytes.indexOf(0, start) - start) > end * 4) {
      throw fail("shared offsets make its strings outgrow the file", at);
    }
  }

  function container(at: number, tag: number, depth: number): number {
    if (depth > limits.depth) {
      throw fail(`it nests past the limit of ${limits.depth} levels`, at);
    }
    if (at + 5 > end) throw cutShort(at);
    const length = view.getUint32(at + 1, true);
    const head = tag === LIST ? 5 + length * 4 : 9;
    if (at + head > end) throw cutShort(at);
    if (tag === STRUCT && view.getUint32(at + 5, true) + length * 8 > refSize) {
      throw fail("a struct's key table runs past the ref area", at);
    }
    if ((count += length) > allowed) {
      throw fail(
        allowed === limits.nodes
          ? `it has more than the limit of ${allowed} nodes`
          : `shared offsets make it expand past ${allowed} nodes`,
        at,
      );
    }
    const shape = tag === STRUCT ? file.shape(at) : undefined;
    if (shape && shape.last >= 0 && at + shape.offsets[shape.last] + 5 <= end) {
      return row(at, shape, depth);
    }
    let reach = head;
    let last = -1;
    for (let i = 0; i < length; i++) {
      const offset = shape
        ? shape.offsets[i]
        : view.getUint32(at + 5 + i * 4, true);
      if (shape && (shape.slots[i] >= nextSlot || slotCount === 0)) {
        meet(shape.slots[i], at);
      }
      if (offset < head) {
        throw fail(
          "a child's offset points back into its parent, in a cycle",
          at,
        );
      }
      if (at + offset >= end) {
        throw fail(
          `a child at byte ${at + offset} is past the end of the file`,
          at,
        );
      }
      const size = node(at + offset, depth + 1);
      if (shape ? size > shape.rooms[i] : offset < reach) file.disjoint = false;
      if (offset + size > reach) reach = offset + size;
      if (shape && (last < 0 || offset > shape.offsets[last])) last = i;
    }
    if (shape) shape.last = last;
    return reach;
  }

  /**
   * The same for a struct whose key table has passed before, and whose members all
   * start well inside the file. Of a number, only the size is left to check.
   */
  function row(at: number, { offsets, rooms }: Shape, depth: number): number {
    let reach = 0;
    for (let i = 0; i < offsets.length; i++) {
      const offset = offsets[i];
      const size = NUMBER_SIZES[bytes[at + offset]] ||
        node(at + offset, depth + 1);
      if (size > rooms[i]) file.disjoint = false;
      if (offset + size > reach) reach = offset + size;
    }
    return reach;
  }

  node(rootStart, 1);
  if (nextSlot !== slotCount || file.hashes[0] !== 0) file.inWalkOrder = false;
}
