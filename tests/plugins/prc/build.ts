import { utf8 } from "../../support/mod.ts";

/** The four bytes of each number. */
export const u32 = (
  ...numbers: number[]
) => [...new Uint8Array(Uint32Array.from(numbers).buffer)];

/** A prc file from its three parts, written out by hand. */
export function prcBytes(
  hashes: (number | bigint)[],
  refs: number[],
  nodes: number[],
) {
  const table = new Uint8Array(BigUint64Array.from(hashes, BigInt).buffer);
  return Uint8Array.from([
    ...utf8("paracobn"),
    ...u32(table.length, refs.length),
    ...table,
    ...refs,
    ...nodes,
  ]);
}

/** A file whose root has one member, with the key 5. Its value starts at byte 49. */
export const withMember = (member: number[], refs: number[] = []) =>
  prcBytes([0, 5], [...u32(1, 9), ...refs], [12, ...u32(1, 0), ...member]);
