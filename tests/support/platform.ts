// A test that cannot run on a system is not registered there.
import { tempDir } from "./mod.ts";

export const IS_WINDOWS = Deno.build.os === "windows";

/** Windows makes symbolic links only in Developer Mode, or for an administrator. */
export const CAN_LINK = !IS_WINDOWS || (() => {
  using dir = tempDir();
  try {
    Deno.symlinkSync(dir.path, dir.at("link"), { type: "dir" });
    return true;
  } catch {
    return false;
  }
})();

const testIf = (canRun: boolean) => canRun ? Deno.test : () => {};

/** Registers a test that needs signals or file modes. */
export const unixTest = testIf(!IS_WINDOWS);

/** Registers a test that needs symbolic links. */
export const linkTest = testIf(CAN_LINK);
