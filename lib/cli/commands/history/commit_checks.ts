// What is checked before a command commits something whole.
import { undoneWarning } from "../../../history/files/undone.ts";
import { hasValues } from "../../../history/history.ts";
import type {
  History,
  LoadedCommit,
  Snapshot,
} from "../../../history/history.ts";
import { ifReadable } from "../../../history/losses.ts";
import { localText } from "../../../history/names/times.ts";
import type { OpenCommit } from "../../../history/read_commit.ts";
import { isUnrelated } from "../../../io/kinship.ts";
import type { CommitEntry } from "../../../plugin/store.ts";
import type { Checker } from "../../../validate/checker.ts";
import { enforceRulesOnAll } from "../../../validate/enforce.ts";
import { warn } from "../../print/terminal.ts";

/** Throws unless a commit passes the rules. `change` compares with the latest. */
export function enforceOnCommit(
  rules: Checker,
  { tree }: Snapshot,
  latest: Snapshot | undefined,
  file: string,
): void {
  const defaults = latest?.tree ?? tree;
  enforceRulesOnAll([{ tree, file, defaults }], rules, warn);
}

/** Warns of a `--time` that is probably not the one that was meant. */
export function checkTime(
  text: string,
  time: Temporal.Instant,
  latest: CommitEntry | undefined,
): void {
  const { compare } = Temporal.Instant;
  if (!/[T ].*[Z+-]/i.test(text)) {
    const local = Temporal.PlainDateTime.from(text)
      .toZonedDateTime(Temporal.Now.timeZoneId());
    if (local.offsetNanoseconds !== 0) {
      warn(
        `--time ${text} has no zone, so it is UTC, and log will show it as ` +
          `${localText(time)}. For local time, write ` +
          local.toString({ timeZoneName: "never" }),
      );
    }
  }
  // The minute allows for the clock of another machine.
  if (compare(time, Temporal.Now.instant().add({ minutes: 1 })) > 0) {
    warn(`--time ${text} is in the future`);
  } else if (latest && compare(time, latest.timestamp) < 0) {
    warn(
      `--time ${text} is earlier than commit ${latest.id}, of ` +
        `${localText(latest.timestamp)}, but the new commit becomes the latest`,
    );
  }
}

/** Whether a commit seems to be of another file than the one that a history keeps. */
function isOtherFile(next: Snapshot, latest: Snapshot): boolean {
  const both = [next, latest];
  if (both.some((one) => one.kind === "folder" || !hasValues(one))) {
    return false;
  }
  const [name, oldName] = both.map((one) => one.files()[0]?.name);
  return (name === undefined || name !== oldName) &&
    isUnrelated(latest.tree, next.tree) && isUnrelated(next.tree, latest.tree);
}

/** Warns of an input that is the wrong one, or that undoes edits made since. */
export async function checkInput(
  history: History,
  next: Snapshot | OpenCommit,
  latest: LoadedCommit,
  input: string,
): Promise<void> {
  // Committing one of the history's own commits goes back on purpose.
  if ("id" in next && next.history.name === history.name) return;
  const mayBeStale = !("id" in next) && next.kind !== "tree" && hasValues(next);
  const warning = await ifReadable(async () =>
    isOtherFile(next, latest)
      ? `${history.name}: ${input} holds other parameters than commit ` +
        `${latest.id}. A history keeps one file or folder. To go back, use: ` +
        `paramkit restore DB@${latest.id} -m TEXT`
      : mayBeStale && await undoneWarning(history, latest, next.tree, input)
  );
  if (warning) warn(warning);
}
