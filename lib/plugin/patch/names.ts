import type { PatchFormat } from "./format.ts";
import { defaultRegistry, type Registry } from "../registry.ts";

/** The file extensions of paramkit's own patches. */
export const OWN_PATCH = /\.patch(\.json)?$/i;

/** The patch formats of the default registry and of another. The last wins. */
export function patchFormats(registry?: Registry): PatchFormat[] {
  return [defaultRegistry, registry].flatMap((r) =>
    r?.all("patchFormats") ?? []
  );
}

/** Whether a file's name has an extension, in any case. */
export function hasExtension(file: string, extension: string): boolean {
  return file.toLowerCase().endsWith(extension.toLowerCase());
}

/** The plugin's format of which a file's name says that it is a patch. */
export function patchFormatOf(
  file = "",
  registry?: Registry,
): PatchFormat | undefined {
  return patchFormats(registry).flatMap((format) =>
    Object.keys(format.extensions).filter((end) => hasExtension(file, end))
      .map(({ length }) => ({ format, length }))
  ).sort((a, b) => a.length - b.length).at(-1)?.format;
}

/** Whether a file's name says that it is a patch of any kind. */
export function isPatchName(file: string): boolean {
  return !!patchFormatOf(file) || OWN_PATCH.test(file);
}

/** Whether a file's name says that it is one of those that a format patches. */
export function isBaseName(file: string, format?: PatchFormat): boolean {
  return !isPatchName(file) &&
    Object.values(format?.extensions ?? {}).some((e) => hasExtension(file, e));
}
