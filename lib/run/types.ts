import type { WarningHandler } from "../tree/mod.ts";

/** What a script may use, by kind. */
export interface RunPermissions {
  /** Files and folders that it may read. */
  read: string[];
  /** Files and folders that it may save to. */
  write: string[];
  /** Hosts that it may reach, each as `host` or `host:port`. */
  net: string[];
  /** Environment variables that it may read. */
  env: string[];
}

/** What a mod's `paramkit.json` asks for. Every path is full and real. */
export interface ConsentRequest {
  /** The mod's folder. */
  folder: string;
  /** All that it asks for. */
  requested: RunPermissions;
  /** The part of that which the options do not grant. */
  missing: RunPermissions;
}

/** The options of `runMod`. Paths start from the working folder. */
export interface RunOptions {
  /** Files and folders that the script may read. */
  read?: string | URL | readonly (string | URL)[];
  /** Files and folders that it may save to. */
  write?: string | URL | readonly (string | URL)[];
  /** Hosts that it may reach, each as `host` or `host:port`. */
  net?: string | readonly string[];
  /** Environment variables that it may read. */
  env?: string | readonly string[];
  /** What it finds in `Deno.args`. */
  args?: string | readonly string[];
  /**
   * Asked when a mod wants more than is granted. Only `true` lets it run, so
   * `() => true` does what `--yes` does.
   */
  consent?: (request: ConsentRequest) => boolean | Promise<boolean>;
  /** A rule file that the saves must pass. */
  rules?: string | URL;
  /** A file of names for hashes. */
  labels?: string | URL | readonly (string | URL)[];
  /** The modules of plugins that you trust. They are not sandboxed. */
  plugins?: string | URL | readonly (string | URL)[];
  /** A history in which to commit the files, before and after. */
  db?: string | URL;
  /** What follows "Before" and "After" in those commits' messages. */
  message?: string;
  /** Writes nothing, and returns what would change. */
  dryRun?: boolean;
  /** Writes nothing if there is a warning, and throws a `ScriptError`. */
  strict?: boolean;
  /** Whether to list each file's changes. A dry run does by default. */
  listChanges?: boolean;
  /** Seconds that the script may take. The default is 60. */
  timeoutSeconds?: number;
  /** Megabytes that it may hold. The default is 1024. */
  memoryMb?: number;
  /** Megabytes that it may save. The default is 512. */
  maxOutputMb?: number;
  /** Ends the run with nothing written, unless writing has begun. */
  signal?: AbortSignal;
  /** Receives each line that the script prints, which is untrusted text. */
  onPrint?: (line: string, stream: "stdout" | "stderr") => void;
  /** Receives each warning. */
  onWarning?: WarningHandler;
}

/** One change in a file, with its values as plain data. */
export interface RunChange {
  /** What happened to the value. */
  kind: "changed" | "added" | "removed" | "moved" | "retyped";
  /** Where the value is. */
  path: string;
  /** The old value. */
  before?: unknown;
  /** The new value. */
  after?: unknown;
  /** The old position of a moved value. */
  from?: number;
  /** Its new position. */
  to?: number;
}

/** A file that the script saved. */
export interface RunFile<Change = RunChange> {
  /** Its path, from the working folder if it lies there. */
  file: string;
  /** How it compares with what was at that path. */
  status: "created" | "changed" | "unchanged";
  /** Its size in bytes. */
  size: number;
  /** The file that it replaces, or else seems to be made from. */
  comparedWith?: string;
  /** How the two differ, if that was asked and they are parameters or text. */
  changes?: Change[];
}

/** A commit that the script made. */
export interface RunCommit {
  /** The history's file. */
  database: string;
  /** The id that it has, or in a dry run would have. */
  id: number;
  /** Its message. */
  message: string;
}

/** The two commits that the `db` option made. */
export interface RunRecord {
  /** The history. */
  database: string;
  /** The id of the commit from before the run. */
  before: number;
  /** The id of the commit from after it. */
  after: number;
  /** The folder to check either commit out into. */
  folder: string;
}

/** What a run changed, or in a dry run would change. */
export interface RunResult {
  /** Whether nothing was written. */
  dryRun: boolean;
  /** The files, in the order of their first saves. */
  files: RunFile[];
  /** The script's own commits. */
  commits: RunCommit[];
  /** What `db` recorded, if any file changed. */
  recorded?: RunRecord;
  /** What the script printed, up to about 16 million characters. */
  stdout: string;
  /** The same for standard error, without the warnings. */
  stderr: string;
  /** The warnings of the script and of paramkit. */
  warnings: string[];
}
