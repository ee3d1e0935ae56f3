// Writes a commit's edited values back into the files that they were read from.
import { diff, patch } from "../../diff/public.ts";
import { assign } from "../../fill/mod.ts";
import { type CodingOptions, decodeOwned, encode } from "../../io/coding.ts";
import { type Param, ValueError } from "../../tree/mod.ts";
import { parseReading } from "../files/origin.ts";
import type { CommittedFile, Snapshot } from "../history.ts";

/** A file with the values of `tree`, and otherwise its own text. */
async function rewritten(
  file: CommittedFile,
  tree: Param,
  options: CodingOptions,
): Promise<CommittedFile> {
  if (!file.reading) {
    throw new ValueError(
      `Cannot edit ${file.name}: the commit has its bytes, but no values. ` +
        `Check it out, and commit the edited file`,
    );
  }
  const reading = { ...options, ...parseReading(file), file: file.name };
  const quietly = { ...reading, onWarning() {} };
  const old = await decodeOwned(file.bytes(), quietly);
  const next = patch(old, diff(old, tree, { ordered: true }));
  assign(next, tree);
  const bytes = await encode(next, reading);
  const isExact = (await decodeOwned(bytes, quietly)).equals(tree);
  return { ...file, role: isExact ? "file" : "original", bytes: () => bytes };
}

/** The file that holds just these values in one of some commits. */
function fileWith(tree: Param, name: string, commits: readonly Snapshot[]) {
  return commits.find(({ kind, tree: root }) =>
    kind === "folder" && root.getAll(name)[0]?.equals(tree, { ordered: true })
  )?.files().find((file) => file.name === name);
}

/**
 * The files of `before`, given the values of `tree`. Where a folder's member is
 * as it was in `source`, it takes its file from there.
 */
export async function editedFiles(
  before: Snapshot,
  tree: Param,
  options: CodingOptions,
  source?: Snapshot,
): Promise<readonly CommittedFile[]> {
  const files = before.files();
  if (before.kind !== "folder") {
    // An original is only a layout, for a tree that its format may not hold.
    if (files[0]?.role !== "file") return files;
    return [await rewritten(files[0], tree, options)];
  }
  if (tree.type !== "struct") {
    throw new ValueError("Cannot replace a folder with a value");
  }
  const byName = new Map(files.map((file) => [file.name, file]));
  const edited = files.filter(({ role, name }) =>
    role !== "file" && !tree.has(name)
  );
  for (const [key, member] of tree.entries()) {
    const name = String(key);
    let file = fileWith(member, name, source ? [source, before] : [before]);
    if (!file && byName.has(name)) {
      file = await rewritten(byName.get(name)!, member, options);
    }
    if (file?.role !== "file") {
      throw new ValueError(
        `Cannot edit ${name} in a folder's commit: ` +
          (file ? "its format cannot hold the result" : "it has no such file") +
          ". Check the folder out, and commit it again",
      );
    }
    edited.push(file);
  }
  return edited;
}
