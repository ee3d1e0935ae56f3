// Links a committed tree to the file that it was read from, in both directions.
import { assign } from "../../fill/mod.ts";
import { decodedFileOf, decodeOwned, isPristine } from "../../io/coding.ts";
import type { CodingOptions, DecodedFile } from "../../io/coding.ts";
import { defaultRegistry, type Registry } from "../../plugin/registry.ts";
import { setDecodedFrom } from "../../tree/internal.ts";
import { Origin, type Param, ParamError } from "../../tree/mod.ts";
import type { CommittedFile, Snapshot } from "../history.ts";

/** The options with which a file was read, as a commit keeps them. */
export type Reading = Pick<
  CodingOptions,
  "format" | "encoding" | "formatOptions"
>;

const committed = new WeakMap<DecodedFile, CommittedFile>();
/** The sources of loaded trees that were committed just as they were read. */
const exact = new WeakSet<DecodedFile>();

/** The last part of a path. */
export function baseName(path: string): string {
  return path.split(Deno.build.os === "windows" ? /[\\/]/ : "/").at(-1)!;
}

/** The options that would read a source's bytes in the same way again. */
export function readingOf(
  source: DecodedFile,
  options: CodingOptions = {},
): string {
  const { codec, style } = source;
  const encoding = style?.encoding === "utf-8" ? undefined : style?.encoding;
  const { formatOptions } = options;
  return JSON.stringify({ format: codec.name, encoding, formatOptions });
}

/** What `readingOf` gave. Anything else reads as no options. */
export function parseReading({ reading }: CommittedFile): Reading {
  try {
    const { format, encoding, formatOptions } = JSON.parse(reading);
    const text = (value: unknown) =>
      typeof value === "string" ? value : undefined;
    return { format: text(format), encoding: text(encoding), formatOptions };
  } catch {
    return {};
  }
}

/** What to commit for a tree: with the bytes that it came from, if any. */
export function snapshotOf(tree: Param): Snapshot {
  const source = decodedFileOf(tree);
  if (!source) return { kind: "tree", tree, files: () => [] };
  let file = committed.get(source);
  if (!file) {
    const name = source.file ?? "";
    const reading = readingOf(source);
    file = { name, role: "file", reading, bytes: () => source.bytes };
    committed.set(source, file);
  }
  const isExact = exact.has(source) ? !Origin.isEdited(tree) : isPristine(tree);
  const name = baseName(file.name);
  const role = isExact ? "file" : "original";
  const files: CommittedFile[] = [{ ...file, name, role }];
  return { kind: "file", tree, files: () => files };
}

/** The same tree as read from the file's bytes, so that it saves in its layout. */
async function restore(
  root: Param,
  file: CommittedFile,
  registry: Registry,
): Promise<Param | undefined> {
  const bytes = file.bytes();
  try {
    const original = await decodeOwned(bytes, {
      ...parseReading(file),
      file: file.name,
      registry,
      onWarning: () => {},
    });
    assign(original, root);
    return original.equals(root, { ordered: true }) ? original : undefined;
  } catch (error) {
    if (!(error instanceof ParamError)) throw error;
  }
}

function linkToFile(
  tree: Param,
  file: CommittedFile,
  registry: Registry,
  place?: string,
) {
  const codec = registry.find("codecs", parseReading(file).format ?? "");
  if (!codec) return;
  const source: DecodedFile = {
    codec,
    file: [place, file.name].filter(Boolean).join("/") || undefined,
    get bytes(): Uint8Array {
      return file.bytes();
    },
    restore: async (root) => await restore(root, file, registry) ?? root,
  };
  committed.set(source, file);
  if (file.role === "file") exact.add(source);
  setDecodedFrom(tree, source);
}

/**
 * A commit's tree. What came from a file saves in that file's form. With a
 * `place` such as `lab.db@3`, messages call the file `lab.db@3/device.json`, so
 * that nobody takes it for the one on disk.
 */
export function treeOf(
  { kind, tree, files }: Snapshot,
  registry: Registry = defaultRegistry,
  place?: string,
): Param {
  if (kind === "file") linkToFile(tree, files()[0], registry, place);
  if (kind !== "folder" || tree.type !== "struct") return tree;
  const members = new Map(tree.entries());
  for (const file of files()) {
    const member = members.get(file.name);
    if (member) linkToFile(member, file, registry, place);
  }
  return tree;
}
