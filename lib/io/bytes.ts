const PIECE = 3 * 2 ** 14;

/** Whether two arrays hold the same bytes. */
export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  // Base64 is native code. A loop over the bytes is ten times slower until V8 has
  // optimised it, and node:buffer takes longer still to load.
  for (let at = 0; at < a.length; at += PIECE) {
    const [x, y] = [a, b].map((one) => one.subarray(at, at + PIECE).toBase64());
    if (x !== y) return false;
  }
  return true;
}

/** Writes every byte, as one call may take only some. */
export function writeAll(
  to: { writeSync(bytes: Uint8Array): number },
  bytes: Uint8Array,
): void {
  for (let done = 0; done < bytes.length;) {
    done += to.writeSync(bytes.subarray(done));
  }
}

/** The first bytes of an ordinary file. It leaves a pipe or a device unread. */
export function readHead(path: string, length: number): Uint8Array | undefined {
  if (!Deno.statSync(path).isFile) return undefined;
  using file = Deno.openSync(path);
  const head = new Uint8Array(length);
  return head.subarray(0, file.readSync(head) ?? 0);
}
