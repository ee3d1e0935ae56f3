import { constants, zstdCompressSync, zstdDecompressSync } from "node:zlib";
import { limits } from "../../lib/plugin/mod.ts";

const MAGIC = 0xfd2fb528;

/** The reason given for a row that is too large to read or to write. */
export const TOO_LARGE = `it expands past the limit of ${
  limits.fileBytes / 2 ** 20
} MiB`;

/** One zstd frame, with a checksum and the size that Python insists on. */
export function compress(bytes: Uint8Array): Uint8Array {
  const options = {
    pledgedSrcSize: bytes.length,
    params: { [constants.ZSTD_c_checksumFlag]: 1 },
  };
  return zstdCompressSync(bytes, options);
}

/** The size that a frame's header states, as RFC 8878 lays it out. */
function statedSize(frame: Uint8Array): number | undefined {
  const number = (start: number, size: number) =>
    frame.subarray(start, start + size)
      .reduceRight((sum, byte) => sum * 256 + byte, 0);
  if (frame.length < 6 || number(0, 4) !== MAGIC) return undefined;
  const flags = frame[4];
  const isSingle = (flags >> 5) & 1;
  const size = [isSingle, 2, 4, 8][flags >> 6];
  if (size === 0) return undefined;
  const start = 6 - isSingle + [0, 1, 2, 4][flags & 3];
  return number(start, size) + (size === 2 ? 256 : 0);
}

/** A frame's content. Its size is checked before any of it is made. */
export function decompress(
  frame: Uint8Array,
  fail: (reason: string) => Error,
): Uint8Array {
  const size = statedSize(frame);
  if (size === undefined) {
    throw fail("it is no zstd frame that states its size");
  }
  if (size > limits.fileBytes) throw fail(TOO_LARGE);
  let bytes: Uint8Array | undefined;
  try {
    bytes = zstdDecompressSync(frame, { maxOutputLength: size + 1 });
  } catch { /* Refused below, as is a frame that ends early without a word. */ }
  if (bytes?.length !== size) throw fail("its compressed data is damaged");
  return bytes;
}
