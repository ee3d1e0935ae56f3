import { PATCH_ENDING, PRC_ENDING, PRCX_ENDING } from "../diff/endings.ts";
import { type CodingOptions, sourceOf } from "../io/coding.ts";
import { save } from "../io/load_save.ts";
import { later } from "../startup/later.ts";
import type { Param } from "../tree/mod.ts";
import { UsageError } from "./command.ts";
import { realPath } from "./input.ts";
import { warn } from "./terminal.ts";

const loadPublic = later<typeof import("../diff/public.ts")>("diff/public");

/** Refuses an output that is one of some inputs, which it would destroy. */
export function checkApart(out: string, inputs: string[], why: string): void {
  if (inputs.map((file) => realPath(file)).includes(realPath(out))) {
    throw new UsageError(`Cannot write ${out}: ${why}`);
  }
}

/**
 * Whether an edit of `base` goes to `out` as a patch of what changed. A whole
 * file under a patch's name would overwrite every value of every other mod.
 */
export function isSavedAsPatch(base: Param, out: string): boolean {
  const file = sourceOf(base)?.file ?? "";
  return PRCX_ENDING.test(out)
    ? PRC_ENDING.test(file)
    : PATCH_ENDING.test(out) && !PATCH_ENDING.test(file);
}

/** Saves an edit of `base`: whole, or as a patch if the file extension asks for one. */
export async function saveEdit(
  base: Param,
  edited: Param,
  out: string,
  given: CodingOptions = {},
): Promise<void> {
  const options = { onWarning: warn, ...given };
  if (!isSavedAsPatch(base, out)) return await save(edited, out, options);
  const { diff, toPatch, toPrcx } = await loadPublic();
  if (PRCX_ENDING.test(out)) {
    return await save(toPrcx(base, edited, options), out, options);
  }
  await save(toPatch(diff(base, edited)), out, { ...options, format: "json" });
}
