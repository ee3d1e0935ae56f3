import {
  hashHex,
  type Labels,
  placed,
  printWarning,
  setLabels,
} from "../tree/mod.ts";
import { files, readLimited, statOf, toPath } from "./files.ts";
import { readLabels, readRows } from "./label_table.ts";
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
  return readLabels(
    text,
    file,
    (message, place) => printWarning(placed(message, place)),
  );
}

/** Several tables as one. Where they disagree, the last wins. */
export function joinLabels(tables: Labels[]): Labels | undefined {
  if (tables.length < 2) return tables[0];
  const order = tables.toReversed();
  const hashOf = (label: string) =>
    order.values().map((one) => one.hashOf(label)).find((h) => h !== undefined);
  return {
    hashOf,
    // A name is shown only if it reads back as the same hash.
    labelOf: (hash) =>
      order.values().map((one) => one.labelOf(hash))
        .find((label) => label !== undefined && hashOf(label) === hash),
  };
}

/** The bytes of a ParamLabels.csv that has the labels of some files. */
export function asOneLabelFile(paths: readonly string[]): Uint8Array {
  if (paths.length === 1 && /\.csv$/i.test(paths[0])) {
    return readLimited(paths[0]).bytes;
  }
  let rows = "";
  for (const file of paths) {
    const { text } = decodeText(readLimited(file).bytes, { file, warn() {} });
    readRows(text, file, (hash, label) => {
      const cell = /[",]/.test(label)
        ? `"${label.replaceAll('"', '""')}"`
        : label;
      rows += `${hashHex(hash)},${cell}\n`;
    });
  }
  return new TextEncoder().encode(rows);
}

function may(permission: Deno.PermissionDescriptor): boolean {
  return Deno.permissions.querySync(permission).state === "granted";
}

function variable(name: string): string | undefined {
  return may({ name: "env", variable: name }) && Deno.env.get(name) ||
    undefined;
}

/** Where the user's own label file goes, in the system's configuration folder. */
export function userLabelFile(): string | undefined {
  const { os } = Deno.build;
  const home = variable("HOME");
  const xdg = variable("XDG_CONFIG_HOME");
  const folder = os === "windows"
    ? variable("APPDATA")
    : xdg?.startsWith("/")
    ? xdg
    : home &&
      home + (os === "darwin" ? "/Library/Application Support" : "/.config");
  return folder &&
    [folder, "paramkit", USUAL_FILE].join(os === "windows" ? "\\" : "/");
}

/**
 * The label file that `PARAMKIT_LABELS` names, else a `ParamLabels.csv` in the
 * working folder, else the user's own. It looks only where it already may, so it
 * never prompts.
 */
export function findLabelFile(): string | undefined {
  return variable(VARIABLE) ??
    [USUAL_FILE, userLabelFile()].find((path) =>
      path && may({ name: "read", path }) && statOf(path)?.isFile
    );
}

/** Takes labels from some files, or from the usual places, when first needed. */
export function useLabelFile(
  file?: string | readonly string[],
  encoding?: string,
): void {
  setLabels(() =>
    joinLabels(
      [file ?? findLabelFile() ?? []].flat().map((path) =>
        parseLabels(readLimited(path).bytes, path, encoding)
      ),
    )
  );
}

/**
 * Loads label files in place of the present labels, so that hashes print as names.
 * Each has `0xHASH,label` lines, or one name to a line. The last wins.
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
  file: string | URL | readonly (string | URL)[],
  options: { encoding?: string } = {},
): Promise<void> {
  const paths = await Promise.all([file].flat().map(toPath));
  const labels = joinLabels(
    paths.map((path) =>
      parseLabels(files().read(path).bytes, path, options.encoding)
    ),
  );
  setLabels(() => labels);
}
