// Where a document's tree is kept: a file or a history.
import { commitFiles } from "../../../history/files/commit.ts";
import { shownName } from "../../../history/location.ts";
import { Session } from "../../../history/session.ts";
import { sameBytes } from "../../../io/bytes.ts";
import { readLimited } from "../../../io/files.ts";
import { HistoryError } from "../../../plugin/store.ts";
import { FileError, fileOf, type Param } from "../../../tree/mod.ts";
import type { Storage } from "../options.ts";
import { filesOfEdit } from "./folder_commit.ts";
import { recordWarnings } from "./warnings.ts";

/** A write was not made, because someone else's came first. */
export class Outdated extends FileError {
  constructor(file: string) {
    super("Cannot save: something else keeps changing it", { file });
  }
}

/** A tree as it was stored at one time. */
export interface Version {
  readonly tree: Param;
  /** Its commit, in a history. */
  readonly id?: number;
  /** The warnings from reading it. */
  readonly warnings: readonly string[];
  isLatest(): boolean | Promise<boolean>;
  /**
   * Stores an edit of the tree, or throws `Outdated`. It calls `lastCheck` just
   * before anything is written, and returns a message for the user.
   */
  replace(
    edited: Param,
    message: string,
    lastCheck: () => void,
  ): Promise<string>;
}

export interface Source {
  readonly name: string;
  readonly session?: Session;
  latest(): Promise<Version>;
}

export function fileSource(file: string, storage: Storage): Source {
  return {
    name: file,
    async latest() {
      // Read first, so that a change during the load shows as a later version.
      const seen = new Map([[file, readLimited(file).bytes]]);
      const warnings: string[] = [];
      const tree = await recordWarnings(warnings, () => storage.load(file));
      // The tree of a patch that is laid over its base comes from the base.
      const base = fileOf(tree) ?? file;
      if (base !== file) seen.set(base, readLimited(base).bytes);
      const isLatest = () =>
        [...seen].every(([one, bytes]) =>
          sameBytes(readLimited(one).bytes, bytes)
        );
      return {
        tree,
        warnings,
        isLatest,
        async replace(edited, _message, lastCheck) {
          await storage.save(tree, edited, file, () => {
            if (!isLatest()) throw new Outdated(file);
            lastCheck();
          });
          return `Saved ${file}`;
        },
      };
    },
  };
}

export async function historySource(
  location: string,
  readOnly: boolean,
): Promise<Source> {
  const session = await Session.open(location, { readOnly, classes: false });
  const name = shownName(location);
  const { history } = session;
  const append = history.append.bind(history);
  const head = async () => (await session.entry(undefined)).id;
  return {
    name,
    session,
    async latest() {
      const id = await head();
      const warnings: string[] = [];
      return {
        id,
        warnings,
        tree: await recordWarnings(warnings, () => session.load(id)),
        isLatest: async () => await head() === id,
        async replace(edited, message, lastCheck) {
          history.append = (...args) => (lastCheck(), append(...args));
          try {
            const options = { expectedHead: id };
            const files = await filesOfEdit(history, id, edited);
            const made = files
              ? await commitFiles(history, message, files, options)
              : await session.commit(message, edited, options);
            return `Committed as ${name}@${made.id}`;
          } catch (error) {
            const isStale = error instanceof HistoryError &&
              error.code === "stale-head";
            throw isStale ? new Outdated(name) : error;
          }
        },
      };
    },
  };
}
