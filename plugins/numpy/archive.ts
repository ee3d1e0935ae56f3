import {
  type CodecContext,
  type DecodeContext,
  keyText,
  limits,
  type Members,
  Origin,
  type Param,
} from "../../lib/plugin/mod.ts";
import { StoredArray } from "./array.ts";
import { encodeArray } from "./encode.ts";
import type { Zip } from "./mod.ts";
import { writeStored } from "./zip_parts.ts";

/** A new archive up to this size is not compressed, as with `numpy.savez`. */
const MOST_STORED_BYTES = 2 ** 20;

/** A checked `.npz` file. Parts that are not arrays are kept, and not read. */
class Archive extends Origin {
  readonly arrays = new Map<string, StoredArray>();

  constructor(readonly bytes: Uint8Array, zip: Zip, context: DecodeContext) {
    super(context.file, context.time);
    let nodes = 1;
    for (const part of zip.names.filter((name) => name.endsWith(".npy"))) {
      const name = part.slice(0, -4);
      const array = new StoredArray(zip.read(part), context, name);
      if ((nodes += array.firsts.at(-1)!) > limits.nodes) {
        throw context.error(
          `Cannot read the arrays: they are past the limit of ${limits.nodes} nodes`,
        );
      }
      this.arrays.set(name, array);
    }
  }

  override expand(): Members {
    const nodes = [...this.arrays.values()].map((array) => array.root());
    return { nodes, keys: [...this.arrays.keys()] };
  }
}

/** Reads a `.npz` file as a struct of arrays. */
export async function decode(
  bytes: Uint8Array,
  context: DecodeContext,
): Promise<Param> {
  const { open } = await import("./zip.ts");
  return new Archive(bytes, open(bytes, context), context).struct(0);
}

/** Writes a struct of arrays. Those that were not edited stay as they were packed. */
export async function encode(
  root: Param,
  context: CodecContext,
): Promise<Uint8Array> {
  if (root.type !== "struct") {
    throw context.error(
      `Cannot write ${
        root.path || "the root"
      } as .npz: expected a struct of arrays, ` +
        `but its type is ${root.type}. A .npy file holds one array`,
    );
  }
  const origin = Origin.of(root);
  const archive = origin instanceof Archive ? origin : undefined;
  const written = new Map<string, Uint8Array>();
  const names = new Set<string>();
  for (const [key, node] of root.entries()) {
    const name = keyText(key);
    if (names.has(name)) {
      throw context.error(`Cannot write two arrays named ${name}`);
    }
    names.add(name);
    const old = archive?.arrays.get(name);
    if (old?.positionOf(node) === 0 && !Origin.isEdited(node)) continue;
    written.set(`${name}.npy`, encodeArray(node, context, old));
  }
  const size = written.values().reduce((sum, { length }) => sum + length, 0);
  if (!archive && size <= MOST_STORED_BYTES) return writeStored(written);
  const changes = new Map<string, Uint8Array | null>(written);
  for (const name of archive?.arrays.keys() ?? []) {
    if (!names.has(name)) changes.set(`${name}.npy`, null);
  }
  const { open } = await import("./zip.ts");
  return open(archive?.bytes, context).write(changes);
}
