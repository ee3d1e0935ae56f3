import {
  type DecodeContext,
  limits,
  type Members,
  Origin,
  type Param,
  type Value,
} from "../../lib/plugin/mod.ts";
import { type Dtype, dtypeOf } from "./dtype.ts";

export const MAGIC = "\x93NUMPY";
/** NumPy's own limit. */
export const MAX_AXES = 64;
const UNREAD: Record<string, string> = {
  O: "it holds pickled Python objects, which are never opened",
  c: "it holds complex numbers. Save its real and imag as two arrays",
  M: "it holds dates. Save it with astype(str)",
  m: "it holds lengths of time. Save it with astype(int)",
};

/** Where an item lies among the data, given its index in row order. */
export function slotOf(
  index: number,
  shape: number[],
  isFortran: boolean,
): number {
  if (!isFortran) return index;
  return shape.reduceRight((slot, length) => {
    const step = index % length;
    index = (index - step) / length;
    return slot * length + step;
  }, 0);
}

/** A checked `.npy` file. Its nodes are numbered level by level, in row order. */
export class StoredArray extends Origin {
  readonly dtype: Dtype;
  readonly shape: number[];
  readonly isFortran: boolean;
  /** The offset of the data. */
  readonly start: number;
  /** The number of the first node of each level, and then the count of all. */
  readonly firsts = [0, 1];
  readonly #view: DataView;

  /** `name` is the array's own, in an archive. */
  constructor(
    readonly bytes: Uint8Array,
    context: DecodeContext,
    name?: string,
  ) {
    super(context.file, context.time);
    const refuse = (why: string) =>
      context.error(`Cannot read the array${name ? ` ${name}` : ""}: ${why}`);
    const view = this.#view = new DataView(
      bytes.buffer,
      bytes.byteOffset,
      bytes.length,
    );
    if (
      bytes.length < 12 ||
      String.fromCharCode(...bytes.subarray(0, 6)) !== MAGIC
    ) {
      throw refuse("it does not start as a .npy file does");
    }
    const version = bytes[6];
    if (version < 1 || version > 3) {
      throw refuse(`its version is ${version}, not 1, 2 or 3`);
    }
    const from = version === 1 ? 10 : 12;
    this.start = from +
      (version === 1 ? view.getUint16(8, true) : view.getUint32(8, true));
    const header = new TextDecoder().decode(bytes.subarray(from, this.start))
      .replaceAll('"', "'");
    if (/'descr'\s*:\s*\[/.test(header)) {
      throw refuse(
        /'\|O\d*'/.test(header)
          ? UNREAD.O
          : "it has named fields. Save each as an array of its own",
      );
    }
    const descr = /'descr'\s*:\s*'([^']{1,40})'/.exec(header)?.[1];
    const order = /'fortran_order'\s*:\s*(True|False)/.exec(header)?.[1];
    const shape =
      /'shape'\s*:\s*\(((?: *\d{1,15}L? *,){0,64}(?: *\d{1,15}L?)?) *\)/.exec(
        header,
      )?.[1];
    if (!descr || !order || shape === undefined) {
      throw refuse("its header is damaged");
    }
    const dtype = dtypeOf(descr);
    if (!dtype) {
      throw refuse(
        UNREAD[descr[1]] ??
          `its type ${descr} is not a bool, text or a number of up to 64 bits`,
      );
    }
    this.dtype = dtype;
    this.isFortran = order === "True";
    this.shape = shape.match(/\d+/g)?.map(Number) ?? [];
    let count = 1;
    for (const length of this.shape) {
      this.firsts.push(this.firsts.at(-1)! + (count *= length));
    }
    if (!(this.firsts.at(-1)! <= limits.nodes)) {
      throw refuse(`it is past the limit of ${limits.nodes} nodes`);
    }
    const end = this.start + count * dtype.size;
    if (end > bytes.length) {
      throw refuse(`it is cut short, at ${bytes.length} of ${end} bytes`);
    }
    if (end < bytes.length) {
      throw refuse(
        `${
          bytes.length - end
        } bytes follow it. Save several arrays with numpy.savez`,
      );
    }
    for (let at = this.start; dtype.kind === "U" && at < end; at += 4) {
      if (view.getUint32(at, descr[0] !== ">") > 0x10ffff) {
        throw refuse(`byte ${at} does not start a Unicode character`);
      }
    }
  }

  /** The offset of the item that a scalar was read from. */
  offset(at: number): number {
    const index = at - this.firsts[this.shape.length];
    return this.start +
      slotOf(index, this.shape, this.isFortran) * this.dtype.size;
  }

  /** The value that a scalar was read with. */
  value(at: number): Value {
    return this.dtype.read(this.#view, this.offset(at));
  }

  #node(at: number): Param {
    return at < this.firsts[this.shape.length]
      ? this.list(at)
      : this.scalar(at, this.dtype.type, this.value(at));
  }

  /** The whole array. One with no axes is a scalar. */
  root(): Param {
    return this.#node(0);
  }

  override expand(at: number): Members {
    const level = this.firsts.findIndex((first) => first > at) - 1;
    const length = this.shape[level];
    const first = this.firsts[level + 1] + (at - this.firsts[level]) * length;
    return { nodes: Array.from({ length }, (_, i) => this.#node(first + i)) };
  }
}
