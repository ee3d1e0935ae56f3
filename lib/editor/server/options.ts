import type { Param } from "../../tree/mod.ts";
import type { enforceRulesOnAll } from "../../validate/enforce.ts";

/** How files are read and written. The command supplies this, with its checks. */
export interface Storage {
  load(file: string): Promise<Param>;
  /** Saves an edit of `base`. It calls `lastCheck` just before the disk changes. */
  save(
    base: Param,
    edited: Param,
    file: string,
    lastCheck: () => void,
  ): Promise<void>;
}

/** What to edit, and how. */
export interface EditorOptions {
  /** A file, a folder or a database. */
  target: string;
  /** For a folder, the paths within it that may be opened. */
  files?: readonly string[];
  storage: Storage;
  port?: number;
  readOnly?: boolean;
  /** Whether a warning stops a save. */
  strict?: boolean;
  /** The rules that a save must pass, and the tree that they were read from. */
  rules?: { checker: Parameters<typeof enforceRulesOnAll>[1]; tree: Param };
  /** The label files, from which hashes are completed. */
  labels?: readonly string[];
}
