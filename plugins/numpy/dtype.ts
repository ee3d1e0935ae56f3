import type { ScalarType, Value } from "../../lib/plugin/mod.ts";

/** The type of an array's items. */
export interface Dtype {
  /** As a header spells it, such as `<f4`. */
  descr: string;
  /** NumPy's letter for its kind. */
  kind: string;
  size: number;
  type: ScalarType;
  read(view: DataView, at: number): Value;
  write(view: DataView, at: number, value: Value): void;
}

/** For each kind and size, the scalar's type and DataView's name for it. */
const NUMBERS = {
  b1: ["bool", "Uint8"],
  i1: ["i8", "Int8"],
  u1: ["u8", "Uint8"],
  i2: ["i16", "Int16"],
  u2: ["u16", "Uint16"],
  i4: ["i32", "Int32"],
  u4: ["u32", "Uint32"],
  i8: ["int", "BigInt64"],
  u8: ["int", "BigUint64"],
  f4: ["f32", "Float32"],
  f2: ["f32", "Float16"],
  f8: ["f64", "Float64"],
} as const;

function textType(descr: string, kind: string, length: number): Dtype {
  const [step, isLittle] = [kind === "U" ? 4 : 1, descr[0] !== ">"];
  return {
    descr,
    kind,
    size: length * step,
    type: "str",
    read(view, at) {
      const code = (i: number) =>
        step === 1
          ? view.getUint8(at + i)
          : view.getUint32(at + 4 * i, isLittle);
      let [text, end] = ["", length];
      while (end > 0 && code(end - 1) === 0) end--;
      // Adding one letter at a time would take 32 bytes of memory for each.
      for (let i = 0; i < end;) {
        const codes: number[] = [];
        while (i < end && codes.length < 4096) codes.push(code(i++));
        text += String.fromCodePoint(...codes);
      }
      return text;
    },
    write(view, at, value) {
      const letters = (value as string)[Symbol.iterator]();
      for (let i = 0; i < length; i++) {
        const code = letters.next().value?.codePointAt(0) ?? 0;
        if (step === 1) view.setUint8(at + i, code);
        else view.setUint32(at + 4 * i, code, isLittle);
      }
    },
  };
}

/** The dtype that a header names, if it is one that is read. */
export function dtypeOf(descr: string): Dtype | undefined {
  const [, kind, size] = /^[<>|=]?([a-zA-Z])(\d{1,9})$/.exec(descr) ?? [];
  if (kind === "U" || kind === "S") return textType(descr, kind, +size);
  const found = NUMBERS[kind + size as keyof typeof NUMBERS];
  if (!found) return undefined;
  const [type, name] = found, isLittle = descr[0] !== ">";
  const get = `get${name}` as const, set = `set${name}` as const;
  return {
    descr,
    kind,
    size: +size,
    type,
    read(view, at) {
      const value = view[get](at, isLittle);
      if (type === "bool") return value !== 0;
      return Number.isSafeInteger(Number(value)) ? Number(value) : value;
    },
    write(view, at, value) {
      const number = type === "int" ? BigInt(value as number) : Number(value);
      view[set](at, number as never, isLittle);
    },
  };
}

const USUAL = Object.keys(NUMBERS).map((code) =>
  dtypeOf((code[1] === "1" ? "|" : "<") + code)!
);

/** The usual dtype for a type of number, or for bools. */
export function dtypeFor(type: ScalarType): Dtype {
  return USUAL.find((dtype) => dtype.type === type)!;
}
