// What Windows asks of a program that writes files. The head start loads this
// module, so it imports nothing.
const DEVICE = /^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[\d¹²³]) *(\.|$)/i;
/** The milliseconds between tries at a file that is held: about 1.5 s in all. */
const PAUSES = [10, 20, 50, 100, 200, 400, 700];

/** What Windows forbids in one part of a path, if anything. */
export function forbiddenIn(name: string): string | undefined {
  // deno-lint-ignore no-control-regex
  const character = /[<>:"|?*\\\x00-\x1f]/.exec(name)?.[0];
  if (character) return `a name with ${JSON.stringify(character)}`;
  if (/[. ]$/.test(name)) return "a name that ends in a dot or a space";
  const device = DEVICE.exec(name)?.[1];
  return device && `the name ${device}, which is a device's`;
}

function isWindowsError(error: unknown, numbers: number[]): boolean {
  const number = /\(os error (\d+)\)/.exec(String(error))?.[1];
  return Deno.build.os === "windows" && numbers.includes(Number(number));
}

/** Whether an error is a sharing violation or a lock violation. */
export function isHeld(error: unknown): boolean {
  return isWindowsError(error, [32, 33]);
}

/** Does some work, and tries again for a while if a scanner or an editor is in the way. */
export function whenFree<T>(work: () => T, isPassing = isHeld): T {
  for (const pause of PAUSES) {
    try {
      return work();
    } catch (error) {
      if (!isPassing(error)) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
  return work();
}

/** A rename onto an open file, or its removal, may also be "access denied". */
function isHeldOrDenied(error: unknown): boolean {
  return isWindowsError(error, [5, 32, 33]);
}

/** Renames a file that we made onto one that we may write. */
export function renameWhenFree(from: string, to: string): void {
  try {
    whenFree(() => Deno.renameSync(from, to), isHeldOrDenied);
  } catch (cause) {
    if (!isHeldOrDenied(cause)) throw cause;
    throw new Error("another program has the file open", { cause });
  }
}

/** Removes a file or a folder. */
export function removeWhenFree(
  path: string,
  options?: Deno.RemoveOptions,
): void {
  whenFree(() => Deno.removeSync(path, options), isHeldOrDenied);
}
