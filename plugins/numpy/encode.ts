import {
  type CodecContext,
  limits,
  Origin,
  type Param,
  type ScalarType,
} from "../../lib/plugin/mod.ts";
import { MAGIC, MAX_AXES, slotOf, StoredArray } from "./array.ts";
import { type Dtype, dtypeFor, dtypeOf } from "./dtype.ts";

function refusal(node: Param, why: string, context: CodecContext): Error {
  return context.error(
    `Cannot write ${node.path || "the root"} in an array: ${why}`,
    { path: node.path },
  );
}

function kindOf(type: string): string | undefined {
  if (/^([iuf]\d|int)/.test(type)) return "numbers";
  return type === "bool" ? "bools" : type === "str" ? "text" : undefined;
}

/** The shape of nested lists, and their scalars in row order. */
function flatten(root: Param, context: CodecContext) {
  const shape: number[] = [];
  let items = [root];
  while (items[0]?.type === "list") {
    const first = items[0], { length } = first;
    const odd = items.find((node) =>
      node.type !== "list" || node.length !== length
    );
    if (odd) {
      throw refusal(
        odd,
        `it must be a list of ${length}, as ${first.path} is`,
        context,
      );
    }
    if (shape.push(length) > MAX_AXES) {
      throw refusal(root, `it has over ${MAX_AXES} axes`, context);
    }
    const inner: Param[] = [];
    for (const list of items) {
      for (let at = 0; at < length; at++) inner.push(list.get(at));
    }
    items = inner;
  }
  const type = items[0]?.type, kind = type && kindOf(type);
  const odd = items.find((node) =>
    !kind || (node.type !== type && kindOf(node.type) !== kind)
  );
  if (!odd) return { shape, items };
  const hint = odd === root && odd.type === "struct"
    ? ". A .npz file holds a struct of arrays"
    : "";
  throw refusal(
    odd,
    `expected ${
      kind ?? "numbers, bools or text"
    }, but its type is ${odd.type}${hint}`,
    context,
  );
}

const letterCount = (text: string) =>
  Iterator.from(text).reduce((count) => count + 1, 0);

/** The dtype that the array had, if it still suits, or else the usual one. */
function chooseDtype(items: Param[], old: Dtype | undefined): Dtype {
  const types = new Set(items.map((node) => node.type as ScalarType));
  if (types.has("str")) {
    const [order, kind, length] = old?.type === "str"
      ? [old.descr[0], old.kind, old.size / (old.kind === "U" ? 4 : 1)]
      : ["<", "U", 1];
    const longest = items.reduce(
      (most, node) => Math.max(most, letterCount(`${node.value}`)),
      length,
    );
    return old?.type === "str" && longest === length
      ? old
      : dtypeOf(order + kind + longest)!;
  }
  if (old && (types.size === 0 || types.has(old.type))) return old;
  const isWhole = types.size > 0 && !types.has("f32") && !types.has("f64");
  const type = types.size === 1 ? [...types][0] : isWhole ? "int" : "f64";
  const isHuge = type === "int" &&
    items.some((node) => node.value as number >= 2 ** 63);
  return isHuge ? dtypeOf("<u8")! : dtypeFor(type);
}

/** Whether untyped numbers were added to an empty array, whose dtype they should take. */
function fillsEmpty(items: Param[], { shape, dtype }: StoredArray): boolean {
  return shape.includes(0) && kindOf(dtype.type) === "numbers" &&
    items.every(({ type }) =>
      type === "int" || (type === "f64" && dtype.kind === "f")
    );
}

function header(dtype: Dtype, shape: number[], isFortran: boolean): Uint8Array {
  const axes = shape.length === 1 ? `${shape[0]},` : shape.join(", ");
  const text = `{'descr': '${dtype.descr}', 'fortran_order': ${
    isFortran ? "True" : "False"
  }, 'shape': (${axes}), }`;
  const length = Math.ceil((text.length + 11) / 64) * 64 - 10;
  const start = MAGIC + String.fromCharCode(1, 0, length & 255, length >> 8) +
    text;
  const bytes = new Uint8Array(length + 10).fill(0x20);
  for (let at = 0; at < start.length; at++) bytes[at] = start.charCodeAt(at);
  bytes[length + 9] = 0x0a;
  return bytes;
}

/** Gives a function that writes one item, and refuses one that would be lost. */
function itemWriter(bytes: Uint8Array, dtype: Dtype, context: CodecContext) {
  const view = new DataView(bytes.buffer);
  const misfit = (node: Param) =>
    refusal(node, `its type ${dtype.descr} cannot hold ${node}`, context);
  let hasWarned = false;
  return (node: Param, offset: number): void => {
    const { value } = node, origin = Number.isNaN(value) && Origin.of(node);
    if (origin instanceof StoredArray && origin.dtype.descr === dtype.descr) {
      // Copy a NaN's bytes, since a JavaScript number loses its sign and payload.
      const at = origin.positionOf(node);
      const from = origin.offset(at);
      if (Number.isNaN(origin.value(at))) {
        return bytes.set(
          origin.bytes.subarray(from, from + dtype.size),
          offset,
        );
      }
    }
    // The usual types hold these exactly, so there is no need to read them back.
    if (typeof value === "number") {
      if (dtype.descr === "<f8") return view.setFloat64(offset, value, true);
      if (dtype.descr === "<i8" && Number.isSafeInteger(value)) {
        return view.setBigInt64(offset, BigInt(value), true);
      }
    }
    if (dtype.type === "int" && !Number.isInteger(Number(value))) {
      throw misfit(node);
    }
    dtype.write(view, offset, value);
    const back = dtype.read(view, offset);
    // Only == compares a bigint with a number.
    if (back == value || Object.is(back, value)) return;
    if (dtype.kind !== "f" || !Number.isFinite(back)) throw misfit(node);
    if (hasWarned) return;
    hasWarned = true;
    context.warn(
      `The type ${dtype.descr} rounds ${node} at ${
        node.path || "the root"
      } to ${back}`,
      { path: node.path },
    );
  };
}

/** The edited scalars of an array, if all its nodes are where they were read. */
function editsIn(node: Param, old: StoredArray): Param[] | undefined {
  if (Origin.of(node) !== old || Origin.isReshaped(node)) return undefined;
  if (!Origin.isEdited(node)) return [];
  if (node.type !== "list") {
    return node.type === old.dtype.type ? [node] : undefined;
  }
  const edits = [...node].map((child) => editsIn(child, old));
  return edits.includes(undefined) ? undefined : edits.flat() as Param[];
}

/** Writes a `.npy` file. `replaced` is the array whose place it takes. */
export function encodeArray(
  root: Param,
  context: CodecContext,
  replaced?: StoredArray,
): Uint8Array {
  const origin = Origin.of(root);
  const old = origin instanceof StoredArray ? origin : replaced;
  const edits = old?.positionOf(root) === 0 && editsIn(root, old);
  if (edits && chooseDtype(edits, old.dtype) === old.dtype) {
    const bytes = new Uint8Array(old.bytes);
    const write = itemWriter(bytes, old.dtype, context);
    for (const node of edits) write(node, old.offset(old.positionOf(node)));
    return bytes;
  }
  const { shape, items } = flatten(root, context);
  // Lists cannot show the axes that follow an empty one.
  if (old && shape.at(-1) === 0 && old.positionOf(root) === 0) {
    shape.push(...old.shape.slice(shape.length));
  }
  const [dtype, isFortran] = [
    old && fillsEmpty(items, old) ? old.dtype : chooseDtype(items, old?.dtype),
    old?.isFortran ?? false,
  ];
  const head = dtype === old?.dtype && `${shape}` === `${old.shape}`
    ? old.bytes.subarray(0, old.start)
    : header(dtype, shape, isFortran);
  const size = head.length + items.length * dtype.size;
  if (size > limits.fileBytes) {
    throw refusal(
      root,
      `it is past the limit of ${limits.fileBytes / 2 ** 20} MiB`,
      context,
    );
  }
  const bytes = new Uint8Array(size);
  bytes.set(head);
  const write = itemWriter(bytes, dtype, context);
  items.forEach((node, index) =>
    write(node, head.length + slotOf(index, shape, isFortran) * dtype.size)
  );
  return bytes;
}
