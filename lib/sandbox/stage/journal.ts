import { discard, syncFolder } from "../../io/atomic.ts";
import { writeAll } from "../../io/bytes.ts";
import { paths, shown } from "../paths.ts";
import { stampOf } from "./stage.ts";

/** The replacement of one file. */
export interface Move {
  target: string;
  /** The new content, beside the target. */
  temp: string;
  /** The old content, beside the target, until every move is made. */
  backup: string;
  /** The target's stamp before. */
  old: string;
  /** The new content's stamp, once it is written. */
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

/** Puts back every file that a plan replaced, unless it has changed since. */
export function undo(plan: Plan): void {
  for (const { target, backup, old, fresh } of plan.moves) {
    if (stampOf(target) !== fresh) continue;
    if (old === "") Deno.removeSync(target);
    else if (stampOf(backup) !== "") Deno.renameSync(backup, target);
  }
  tidy(plan);
  plan.folders.toReversed().forEach(discard);
  syncMoves(plan);
}

function finish(plan: Plan, warn: (message: string) => void): void {
  for (const { target, temp, old, fresh } of plan.moves) {
    if (stampOf(temp) !== fresh) continue;
    if (stampOf(target) === old) Deno.renameSync(temp, target);
    else warn(`${shown(target)} has changed since, and is left as it is`);
  }
  syncMoves(plan);
  tidy(plan);
}

/** Finishes or undoes the work of each run that was killed while writing. */
export function recover(folder: string, warn: (message: string) => void): void {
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
      if (bytes.length === 0 || stampOf(path) === "") continue;
      if (line) {
        const plan: Plan = JSON.parse(line);
        const isForward = plan.direction === "forward";
        warn(
          `${isForward ? "Finishing" : "Undoing"} an interrupted run, which ` +
            `was writing ${shown(plan.moves[0].target)}` +
            (plan.moves.length > 1 ? ` and ${plan.moves.length - 1} more` : ""),
        );
        if (isForward) finish(plan, warn);
        else undo(plan);
      }
      discard(path);
    } catch (error) {
      if (stampOf(path) === "") continue;
      warn(
        `Cannot finish or undo the interrupted run in ${path}: ` +
          (error as Error).message,
      );
    }
  }
}
