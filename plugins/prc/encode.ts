import {
  type EncodeContext,
  isContainer,
  limits,
  Origin,
  type Param,
} from "../../lib/plugin/basics.ts";
import { PrcFile } from "./file.ts";
import { unchangedIn } from "./hash_table.ts";
import { HASH, TAGS, writeNumber } from "./layout.ts";
import { isPatchFile, warnOfMisreading } from "./misreading.ts";
import { withoutRespellings } from "./respelt.ts";
import { Writer } from "./writer.ts";

/** Writes a prc file, and checks a patch as its loader will read it. */
export function encode(root: Param, context: EncodeContext): Uint8Array {
  const bytes = encodeEdits(root, context);
  if (isPatchFile(context.file)) {
    warnOfMisreading(
      new PrcFile(bytes, { file: context.file, time: 0 }),
      context,
    );
  }
  return bytes;
}

/** Changes a copy of the file's bytes, where that is enough. */
function encodeEdits(root: Param, context: EncodeContext): Uint8Array {
  const home = homeOf(root);
  if (home?.disjoint) {
    const bytes = home.bytes.slice();
    if (patch(root, home, new DataView(bytes.buffer))) return bytes;
  }
  return encodeWhole(root, context);
}

/** Writes a prc file with the full writer. */
export function encodeWhole(root: Param, context: EncodeContext): Uint8Array {
  if (root.type !== "struct") {
    throw context.error(
      `Cannot write the tree as prc: its root is of type ${root.type}, not a struct`,
    );
  }
  checkFits(root, context, 1);
  return new Writer(context, homeOf(root))
    .write(withoutRespellings(root, context));
}

/** The file whose root this node is. */
function homeOf(root: Param): PrcFile | undefined {
  const file = Origin.of(root);
  const isRoot = file instanceof PrcFile &&
    file.positionOf(root) === file.rootStart;
  return isRoot ? file : undefined;
}

/** Writes edited numbers in place. False if an edit would move other bytes. */
function patch(node: Param, file: PrcFile, view: DataView): boolean {
  if (Origin.isReshaped(node)) return false;
  if (isContainer(node)) {
    return Origin.editedIn(node).every(([, child]) => patch(child, file, view));
  }
  const at = file.positionOf(node);
  if (node.equals(file.node(at))) return true;
  if (file.bytes[at] >= HASH) return false;
  writeNumber(view, at + 1, file.bytes[at], Number(node.value));
  return true;
}

function checkFits(node: Param, context: EncodeContext, depth: number): void {
  if (unchangedIn(node)) return;
  const fail = (reason: string) => {
    const { path } = node;
    return context.error(`Cannot write ${path} as prc: ${reason}`, { path });
  };
  if (isContainer(node)) {
    if (depth > limits.depth) {
      throw fail(`it nests past the limit of ${limits.depth} levels`);
    }
    for (const child of node) checkFits(child, context, depth + 1);
  } else if (!TAGS.has(node.type)) {
    throw fail(
      `the format has no ${node.type} type. Give the value one of its types, as in ` +
        `Param.i32(1) or Param.f32(1.5), or convert with --like ORIGINAL`,
    );
  } else if (node.type === "str") {
    const text = node.value as string;
    if (text.includes("\0")) throw fail("its strings cannot hold a NUL");
    if (!text.isWellFormed()) {
      throw fail("the text holds half a surrogate pair");
    }
  }
}
