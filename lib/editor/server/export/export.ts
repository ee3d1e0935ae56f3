import { basename } from "node:path";
import { makePatch } from "../../../diff/patch/patch.ts";
import { toPatch } from "../../../diff/public.ts";
import { encode } from "../../../io/coding.ts";
import {
  isBaseName,
  patchFormatOf,
  patchFormats,
} from "../../../plugin/patch/names.ts";
import { describe, fileOf, type Param, ValueError } from "../../../tree/mod.ts";
import type { Document } from "../document/document.ts";
import { scriptFor } from "./script.ts";

const OWN_PATCH = ".patch.json";

/** The file extensions of the patches that suit a document. */
export function patchExtensions({ base }: Document): string[] {
  const file = fileOf(base) ?? "";
  const suited = patchFormats().filter(({ make }) => make).flatMap((format) =>
    Object.entries(format.extensions)
      .filter(([extension, of]) =>
        isBaseName(file, { ...format, extensions: { [extension]: of } })
      )
      .map(([extension]) => extension)
  );
  return [OWN_PATCH, ...suited];
}

/** The edits as a plugin's patch. If an inserted row prevents that, the error names it. */
function patchOf({ base, tree, changes }: Document, name: string): Param {
  try {
    return makePatch(patchFormatOf(name)!, base, tree, {});
  } catch (error) {
    const inserted = changes.find(({ kind, route, last }) =>
      kind === "added" && !last && "index" in route.at(-1)!
    );
    if (!inserted || !(error instanceof ValueError)) throw error;
    throw new ValueError(
      `Cannot export ${name}: ${inserted.path} is inserted at row ${inserted.to}, ` +
        "which shifts the rows after it. Move it to the end, or export a script " +
        `or a ${OWN_PATCH}.\n${error.message}`,
    );
  }
}

/** A document's edits as a script or a patch, with a name for the file. */
export async function exportEdits(
  document: Document,
  as: string,
): Promise<{ name: string; bytes: Uint8Array }> {
  const { base, changes, source } = document;
  const file = basename((!source.session && fileOf(base)) || source.name);
  if (as === "script") {
    const script = scriptFor(base, changes, file, !!source.session);
    return { name: "mod.ts", bytes: new TextEncoder().encode(script) };
  }
  if (!patchExtensions(document).includes(as)) {
    throw new ValueError(
      `Cannot export ${describe(as)}: there is no such kind of patch`,
    );
  }
  const name = file.replace(/(?<=.)\.[^.]*$/, "") + as;
  const bytes = as === OWN_PATCH
    ? await encode(toPatch(changes), { format: "json" })
    : await encode(patchOf(document, name), { file: name });
  return { name, bytes };
}
