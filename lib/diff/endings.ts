/** The file extensions of the game's whole files. */
export const PRC_ENDING = /\.(prc|stprm|stdat)$/i;

/** The file extensions of ARCropolis' patches. */
export const PRCX_ENDING = /\.(prc|stprm|stdat)x(ml)?$/i;

/** The file extensions of paramkit's own patches. */
export const PATCH_ENDING = /\.patch(\.json)?$/i;

/** Whether a file's name says that it is a patch of either kind. */
export function isPatchName(file: string): boolean {
  return PRCX_ENDING.test(file) || PATCH_ENDING.test(file);
}
