import { type Labels, placed, printWarning, setLabels } from "../tree/mod.ts";
import { files, readLimited, statOf, toPath } from "./files.ts";
import { readLabels } from "./label_table.ts";
import { decodeText, isPlainlyUtf8 } from "../text/decode.ts";

const VARIABLE = "PARAMKIT_LABELS";
const USUAL_FILE = "ParamLabels.csv";

/** The labels in a file's bytes. */
export function parseLabels(
  bytes: Uint8Array,
  file: string,
  encoding?: string,
): Labels {
  const { text } = decodeText(bytes, {
    file,
    // An encoding named for the other input must not garble ParamLabels.csv.
    encoding: encoding && isPlainlyUtf8(bytes) ? undefined : encoding,
    warn: (message, place) => printWarning(placed(message, place)),
  });
  return readLabels(text, file);
}

/**
 * The label file that `PARAMKIT_LABELS` names, else a `ParamLabels.csv` in the
 * working folder. It looks only where it already may, so it never prompts.
 */
export function findLabelFile(): string | undefined {
  const may = (permission: Deno.PermissionDescriptor) =>
    Deno.permissions.querySync(permission).state === "granted";
  const named = may({ name: "env", variable: VARIABLE }) &&
    Deno.env.get(VARIABLE);
  if (named) return named;
  const found = may({ name: "read", path: USUAL_FILE }) &&
    statOf(USUAL_FILE)?.isFile;
  return found ? USUAL_FILE : undefined;
}

/** Takes labels from a file, or from the usual places, when first needed. */
export function useLabelFile(file?: string, encoding?: string): void {
  setLabels(() => {
    const path = file ?? findLabelFile();
    return path === undefined
      ? undefined
      : parseLabels(readLimited(path).bytes, path, encoding);
  });
}

/**
 * Loads a file of `0xHASH,label` lines in place of the present labels, so that
 * hashes print as names.
 *
 * @example
 * ```ts
 * import { hash40, hashLabel, loadLabels } from "@paramkit/core";
 * import assert from "node:assert/strict";
 *
 * await loadLabels("scripts/data/labels.csv");
 * assert.equal(hashLabel(hash40("weight")), "weight");
 * ```
 */
export async function loadLabels(
  file: string | URL,
  options: { encoding?: string } = {},
): Promise<void> {
  const path = await toPath(file);
  const labels = parseLabels(files().read(path).bytes, path, options.encoding);
  setLabels(() => labels);
}
