import type { CodingOptions } from "../io/coding.ts";
import type { Param } from "../tree/mod.ts";
import { idOf } from "./names/resolve.ts";
import { openIfThere } from "./open.ts";
import type { CommitRef } from "./options.ts";
import { readCommit } from "./read_commit.ts";

/** The tree of the commit before `id`, or before the latest, if there is one. */
export async function previousTree(
  location: string,
  name: CommitRef | undefined,
  options: CodingOptions = {},
): Promise<Param | undefined> {
  const history = await openIfThere(location, undefined);
  let previous;
  try {
    const id = await idOf(history, name);
    const entries = await history.list(0, await history.count());
    previous = id === undefined
      ? entries.at(-2)
      : entries.findLast((entry) => entry.id < id);
  } finally {
    await history.close();
  }
  return previous && await readCommit(location, previous.id, options);
}
