// What prc-rs, with which ARCropolis reads a binary patch, gets wrong in a sound file.
import {
  type CodecContext,
  isContainer,
  type Param,
} from "../../lib/plugin/basics.ts";
import type { PrcFile } from "./file.ts";

/** Whether a file's name says that ARCropolis will read it as a patch. */
export function isPatchFile(file: string | undefined): boolean {
  return /\.(prc|stprm|stdat)x(ml)?$/i.test(file ?? "");
}

/** Warns of the first string, and the first struct, that would be misread. */
export function warnOfMisreading(file: PrcFile, context: CodecContext): void {
  /** The first struct with each key table. prc-rs knows a table by its offset alone. */
  const tables = new Map<number, Param>();
  let text: string | undefined;
  let struct: string | undefined;
  (function visit(node: Param): void {
    if (node.type === "str" && /\P{ASCII}/u.test(node.value as string)) {
      text ??= `the text of ${node.path}, which is not ASCII`;
    } else if (node.type === "struct") {
      const table = file.u32(file.positionOf(node) + 5);
      const first = tables.get(table) ?? node;
      tables.set(table, first);
      if (first.length !== node.length) {
        struct ??= `${node.path}, and give it the keys of ${
          first.path || "the root"
        }, since one of them is empty`;
      }
    }
    for (const child of isContainer(node) ? node : []) visit(child);
  })(file.node(file.rootStart));
  for (const what of [text, struct]) {
    if (!what) continue;
    context.warn(
      `ARCropolis will misread ${what}. An XML patch, such as a .prcxml, can hold it`,
    );
  }
}
