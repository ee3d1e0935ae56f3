import type { Change } from "../../../diff/change.ts";
import type { StagedHistory } from "../../../history/staged/staged.ts";
import { sameBytes } from "../../../io/bytes.ts";
import { later } from "../../../startup/later.ts";
import type { CommitEntry } from "../../../plugin/store.ts";
import { factsOf, shown } from "../../../sandbox/paths.ts";
import type { StagedFile } from "../../../sandbox/stage/stage.ts";
import type { Recorded } from "../../../run/history.ts";
import type { RunFlags } from "../../../run/options.ts";
import { counted, paint, say } from "../../terminal.ts";

const loadRunReview = later<typeof import("../../../run/review.ts")>(
  "run/review",
);

/** What a run does to one file. */
export interface Outcome {
  staged: StagedFile;
  status: "created" | "changed" | "unchanged";
  /** In a dry run: the file that it was compared with, and how they differ. */
  before?: string;
  changes?: Change[];
}

/** All that a run does. */
export interface Result {
  outcomes: Outcome[];
  /** The histories that the script committed to, and the commits once made. */
  pending: StagedHistory[];
  landed: Map<StagedHistory, CommitEntry[]>;
  recorded?: Recorded;
}

interface Commit {
  database: string;
  id: number;
  message: string;
}

const COLOURS = {
  created: "green",
  changed: "yellow",
  unchanged: "dim",
} as const;

function holds(path: string, bytes: Uint8Array): boolean {
  try {
    return sameBytes(Deno.readFileSync(path), bytes);
  } catch {
    return false;
  }
}

export function outcomeOf(staged: StagedFile): Outcome {
  const { path, bytes } = staged;
  const old = factsOf(path);
  if (!old) return { staged, status: "created" };
  const isSame = old.isFile && old.size === bytes.length && holds(path, bytes);
  return { staged, status: isSame ? "unchanged" : "changed" };
}

/** A file's line in the summary. */
export function headline({ staged, status }: Outcome): string {
  const size = staged.bytes.length.toString().replace(/\B(?=(...)+$)/g, ",");
  // A line break in a name could forge a line of the summary.
  const name = shown(staged.path).replaceAll("\n", "\\n");
  return `${paint(COLOURS[status], status.padEnd(9))}  ${name} (${size} bytes)`;
}

/** The commits that a script made, each with the id that it has or would have. */
export function commitsOf({ pending, landed }: Result): Commit[] {
  return pending.flatMap((history) =>
    (landed.get(history) ?? history.staged).map(({ id, message }) => ({
      database: shown(history.location),
      id,
      message,
    }))
  );
}

/** A commit's line in the summary. */
export function commitLine({ database, id, message }: Commit): string {
  const name = `${database}@${id}`.replaceAll("\n", "\\n");
  return `${paint("green", "committed")}  ${name} ${JSON.stringify(message)}`;
}

/** Says what was written, or in a dry run what would be. */
export async function report(result: Result, flags: RunFlags): Promise<void> {
  const { outcomes, recorded } = result;
  const commits = commitsOf(result);
  if (flags.json || flags.dryRun) {
    (await loadRunReview()).printResult(result, flags);
  } else [...outcomes.map(headline), ...commits.map(commitLine)].forEach(say);
  const count = outcomes.filter(({ status }) => status !== "unchanged").length;
  const total = counted(count, "file") +
    (commits.length > 0 ? ` and ${counted(commits.length, "commit")}` : "");
  say(
    flags.dryRun
      ? `This was a dry run. It would write ${total}.`
      : `Wrote ${total}.`,
  );
  if (!recorded) return;
  const { database, before, folder } = recorded;
  const word = (text: string) => /\s/.test(text) ? `"${text}"` : text;
  say(
    `To undo it: paramkit checkout ${word(`${database}@${before}`)} -o ${
      word(folder)
    }`,
  );
}
