import type { FileState } from "../../../history/files/commit.ts";
import { parseReading, treeOf } from "../../../history/files/origin.ts";
import { type History, NO_CLASSES } from "../../../history/history.ts";
import { encode } from "../../../io/coding.ts";
import { keyText, type Param, ValueError } from "../../../tree/mod.ts";

/**
 * For a commit of a folder, turns its edited tree back into files. Committing the
 * tree itself would lose every file's bytes.
 */
export async function filesOfEdit(
  history: History,
  id: number,
  edited: Param,
): Promise<[string, FileState][] | undefined> {
  const commit = history.keepsFiles && await history.load(id, NO_CLASSES);
  if (!commit || commit.kind !== "folder") return undefined;
  const before = treeOf(commit);
  const files = new Map(commit.files().map((file) => [file.name, file]));
  const states = commit.files().flatMap((
    { name, role },
  ): [string, FileState][] =>
    role === "folder" || role === "absent" ? [[name, role]] : []
  );
  for (const [key, tree] of edited.entries()) {
    const name = keyText(key);
    const old = files.get(name);
    if (old && before.getAll(key)[0]?.equals(tree, { ordered: true })) {
      states.push([name, old.bytes()]);
    } else if (old && !old.reading) {
      throw new ValueError(
        `Cannot commit an edit of ${name}: the history has only its bytes`,
      );
    } else {
      const { format } = old ? parseReading(old) : {};
      states.push([name, await encode(tree.clone(), { file: name, format })]);
    }
  }
  return states;
}
