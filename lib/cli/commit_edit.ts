// `DB … -m TEXT` for the commands that edit.
import { mustFind } from "../history/commits.ts";
import { type Edit, editLatest } from "../history/edit/latest.ts";
import type { History } from "../history/history.ts";
import { openStore } from "../history/open.ts";
import { UsageError } from "./command.ts";
import { commitNamed, shownName } from "./input.ts";
import { warn } from "./print/terminal.ts";
import { guardCommits } from "./writes.ts";

/** Does work that adds to a history which has a commit, and closes it. */
export async function changeHistory<T>(
  location: string,
  work: (history: History) => Promise<T>,
): Promise<T> {
  // Opening it to write would create a missing file, or a misspelt schema.
  const found = await openStore(location, { readOnly: true });
  try {
    await mustFind(found, undefined, (id) => found.entry(id));
  } finally {
    await found.close(true);
  }
  const history = await openStore(location, { onWarning() {} });
  try {
    return await work(guardCommits(history));
  } finally {
    await history.close(true);
  }
}

/**
 * Commits an edit on top of a database's latest commit, and gives `DB@ID`. The
 * command declares the database under `histories`.
 */
export async function commitEdit(
  database: string,
  message: string,
  edit: Edit,
): Promise<string> {
  if (commitNamed(database)?.id !== undefined) {
    throw new UsageError(
      `Cannot edit ${shownName(database)}: a commit never changes. ` +
        `Name the database alone, to commit on top of the latest`,
    );
  }
  return await changeHistory(database, async (history) => {
    const { id } = await editLatest(history, message, edit, {
      onWarning: warn,
    });
    return `${history.name}@${id}`;
  });
}
