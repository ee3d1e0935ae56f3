import { discard, syncFolder } from "../../io/atomic.ts";
import { writeAll } from "../../io/bytes.ts";
import { removeWhenFree, renameWhenFree } from "../../io/windows.ts";
import { factsOf, paths, shown } from "../paths.ts";
import { holds } from "./mark.ts";

/** The replacement of one file. */
export interface Move {
  target: string;
  /** The new content, beside the target. */
  temp: string;
  /** The old content, beside the target, until every move is made. */
  backup: string;
  /** The target's mark before. */
  old: string;
  /** The new content's mark, once it is written. */
  fresh?: string;
}

/** What a run is doing to the disk. The last whole line of a journal is one. */
export interface Plan {
  /** Which way to go if the run is killed now. */
  direction: "forward" | "back";
  moves: Move[];
  /** The folders that the run makes, outermost first. */
  folders: string[];
}

/**
 * A run's note of its plan, locked while the run lives. It is kept in paramkit's
 * own folder, as one that lay among a mod's files could have been forged.
 */
export class Journal {
  readonly #path: string;
  readonly #file: Deno.FsFile;

  constructor(folder: string) {
    this.#path = paths.join(folder, `${crypto.randomUUID()}.jsonl`);
    this.#file = Deno.openSync(this.#path, { createNew: true, write: true });
    this.#file.lockSync(true);
  }

  record(plan: Plan): void {
    const bytes = new TextEncoder().encode(JSON.stringify(plan) + "\n");
    writeAll(this.#file, bytes);
    // One rename cannot be left half done, so its plan need not outlast a crash.
    if (plan.moves.length === 1) return;
    this.#file.syncSync();
    syncFolder(paths.parent(this.#path));
  }

  /** Ends the journal. An unfinished one stays for the next run. */
  close(isFinished: boolean): void {
    if (isFinished) discard(this.#path);
    this.#file.close();
  }
}

/** Makes the renames of a plan durable. */
export function syncMoves({ moves, folders }: Plan): void {
  const changed = [...moves.map((move) => move.target), ...folders];
  new Set(changed.map((path) => paths.parent(path))).forEach(syncFolder);
}

/** Removes what a plan has put beside its targets. */
export function tidy({ moves }: Plan): void {
  for (const { temp, backup } of moves) [temp, backup].forEach(discard);
}

type Warn = (message: string) => void;

function leftAlone({ target, backup }: Move, isKept: boolean): string {
  return `${shown(target)} has changed since, and is left as it is` +
    (isKept ? `. Its old content is in ${shown(backup)}` : "");
}

function undoMove(move: Move, warn: Warn): void {
  const { target, temp, backup, old, fresh } = move;
  const wasMade = fresh !== undefined && !(factsOf(temp) && factsOf(target));
  if (!wasMade || holds(target, old)) discard(backup);
  else if (!holds(target, fresh)) warn(leftAlone(move, !!factsOf(backup)));
  else if (old === "") removeWhenFree(target);
  else if (factsOf(backup)) renameWhenFree(backup, target);
  discard(temp);
}

/**
 * Puts back every file that a plan replaced, unless it has changed since. The
 * backup of a file that is not put back stays.
 */
export function undo(plan: Plan, warn: Warn): void {
  const failures: unknown[] = [];
  for (const move of plan.moves) {
    try {
      undoMove(move, warn);
    } catch (error) {
      failures.push(error);
    }
  }
  plan.folders.toReversed().forEach(discard);
  syncMoves(plan);
  if (failures.length > 0) throw failures[0];
}

function finish(plan: Plan, warn: Warn): void {
  const settled = plan.moves.filter((move) => {
    const { target, temp, backup, old, fresh } = move;
    if (!factsOf(temp)) return true;
    if (holds(temp, fresh) && holds(target, old)) {
      renameWhenFree(temp, target);
      return true;
    }
    // A rename on FAT that is cut short can leave no target.
    const isKept = !factsOf(target) && !!factsOf(backup);
    warn(leftAlone(move, isKept));
    discard(temp);
    return !isKept;
  });
  syncMoves(plan);
  tidy({ ...plan, moves: settled });
}

/** Finishes or undoes the work of each run that was killed while writing. */
export function recover(folder: string, warn: Warn): void {
  for (const { name } of [...Deno.readDirSync(folder)]) {
    const path = paths.join(folder, name);
    try {
      using file = Deno.openSync(path, { read: true, write: true });
      if (!file.tryLockSync(true)) continue;
      const bytes = new Uint8Array(file.statSync().size);
      for (let done = 0; done < bytes.length;) {
        done += file.readSync(bytes.subarray(done)) ?? Infinity;
      }
      const line = new TextDecoder().decode(bytes).split("\n").at(-2);
      // An empty one may be a live run's, made but not yet locked.
      if (bytes.length === 0 || !factsOf(path)) continue;
      if (line) {
        const plan: Plan = JSON.parse(line);
        const isForward = plan.direction === "forward";
        warn(
          `${isForward ? "Finishing" : "Undoing"} an interrupted run, which ` +
            `was writing ${shown(plan.moves[0].target)}` +
            (plan.moves.length > 1 ? ` and ${plan.moves.length - 1} more` : ""),
        );
        if (isForward) finish(plan, warn);
        else undo(plan, warn);
      }
      discard(path);
    } catch (error) {
      if (!factsOf(path)) continue;
      warn(
        `Cannot finish or undo the interrupted run in ${path}: ` +
          (error as Error).message,
      );
    }
  }
}
