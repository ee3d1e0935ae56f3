// The checks and errors that the API and the commands share.
import { type CommitEntry, HistoryError } from "../plugin/store.ts";
import {
  classFinder,
  describe,
  now,
  ParamList,
  suggest,
  toInstant,
  ValueError,
} from "../tree/mod.ts";
import { NO_CLASSES } from "./history.ts";
import type { ClassOf, History, Prepared } from "./history.ts";
import { idOf } from "./names/resolve.ts";
import type { CommitRef, LoadOptions, Timestamp } from "./options.ts";

/** Refuses an unknown option, as a misspelt guard would guard nothing. */
export function checkOptions(options: unknown, names: string[]): void {
  if (typeof (options ?? {}) !== "object" || Array.isArray(options)) {
    throw new ValueError(
      `Cannot use ${describe(options)} as options: expected an object with ` +
        `any of ${names.join(", ")}`,
    );
  }
  const stray = Object.keys(options ?? {}).find((key) => !names.includes(key));
  if (stray === undefined) return;
  throw new ValueError(
    `Cannot use the option ${stray}: expected any of ${names.join(", ")}` +
      suggest(stray, names),
  );
}

/** How to find the classes that an option asks for. */
export function classesFor(
  classes: LoadOptions["classes"],
  database: string,
): ClassOf {
  if (classes === false) return NO_CLASSES;
  if (classes !== undefined && !Array.isArray(classes)) {
    throw new ValueError(
      `Cannot use ${describe(classes)} as classes: expected a list, or false`,
    );
  }
  const find = classFinder(classes);
  return (name) => {
    const found = find(name) ?? (name === "ParamList" ? ParamList : undefined);
    if (found) return found;
    throw new HistoryError(
      "unknown-class",
      `Cannot load the class ${describe(name)}: it is not known. List it in ` +
        `the classes option, or load with { classes: false }`,
      database,
    );
  };
}

/** Refuses a message that not every store could keep. */
export function checkMessage(message: string): string {
  const isText = typeof message === "string" && message.isWellFormed();
  if (isText && !message.includes("\0")) return message;
  throw new ValueError(
    `Cannot use ${describe(message)} as a commit's message: ` +
      `expected well-formed text with no NUL character`,
  );
}

function anyInstant(time: Timestamp): Temporal.Instant {
  if (time instanceof Date) {
    return Temporal.Instant.fromEpochMilliseconds(+time);
  }
  if (time instanceof Temporal.Instant) return time;
  if (time instanceof Temporal.ZonedDateTime) return time.toInstant();
  try {
    return Temporal.Instant.from(time as string);
  } catch {
    return Temporal.PlainDateTime.from(time).toZonedDateTime("UTC").toInstant();
  }
}

/** A commit's time, to the microsecond. Without one given, it is the present. */
export function commitTime(time: Timestamp | undefined): Temporal.Instant {
  if (time === undefined) return toInstant(now());
  try {
    const instant = anyInstant(time).round({
      smallestUnit: "microsecond",
      roundingMode: "floor",
    });
    if (/^(?!0000)\d{4}-/.test(instant.toString())) return instant;
  } catch { /* It is no time; refused below. */ }
  throw new ValueError(
    `Cannot use ${describe(time)} as a commit's time: expected one in the ` +
      `years 1 to 9999, such as 2026-01-31T12:00:00Z`,
  );
}

/** What `get` finds for a commit's name, or for the latest commit, or an error. */
export async function mustFind<T>(
  history: History,
  name: CommitRef | undefined,
  get: (id: number | undefined) => Promise<T | undefined>,
): Promise<T> {
  const id = await idOf(history, name);
  const isId = id === undefined || Number.isSafeInteger(id);
  const found = isId ? await get(id) : undefined;
  if (found) return found;
  const head = (await history.entry(undefined))?.id;
  const what = id === undefined
    ? "the latest commit"
    : `commit ${describe(id)}`;
  throw new HistoryError(
    head === undefined ? "empty" : "unknown-commit",
    `Cannot find ${what}: ` +
      (head === undefined
        ? "the history has no commits"
        : `ids start at 1, and the latest is ${head}`),
    history.name,
  );
}

/** Adds commits and gives the last id, or says that the head has moved. */
export async function mustAppend(
  history: History,
  commits: readonly Prepared[],
  expectedHead: number | undefined,
): Promise<CommitEntry["id"]> {
  if (
    expectedHead !== undefined &&
    !(Number.isSafeInteger(expectedHead) && expectedHead >= 0)
  ) {
    throw new ValueError(
      `Cannot expect ${describe(expectedHead)} as the head: ` +
        `expected a commit's id, or 0 for none`,
    );
  }
  const id = await history.append(commits, expectedHead);
  if (id !== undefined) return id;
  throw staleHead(history, (await history.entry(undefined))?.id, expectedHead);
}

/** The error for a commit that expected another head. */
export function staleHead(
  history: History,
  head: number | undefined,
  expectedHead: number | undefined,
): HistoryError {
  const found = head ? `the head is commit ${head}` : "the history is empty";
  const wanted = expectedHead ? `commit ${expectedHead}` : "an empty history";
  return new HistoryError(
    "stale-head",
    `Cannot commit: ${found}, and ${wanted} was expected` +
      (expectedHead && head! > expectedHead
        ? ". Another writer has committed since: load the latest commit, and edit that"
        : ""),
    history.name,
  );
}

/** The offset and the limit that Python's `[start:end]` picks. */
export async function sliceOf(
  history: History,
  start: number | null | undefined,
  end: number | null | undefined,
): Promise<[offset: number, limit: number]> {
  const bounds = [start ?? 0, end ?? Infinity];
  for (const bound of bounds) {
    if (typeof bound === "number" && Math.trunc(bound) === bound) continue;
    throw new ValueError(
      `Cannot slice the history at ${describe(bound)}: expected a whole number`,
    );
  }
  const count = Math.min(...bounds) < 0 ? await history.count() : 0;
  const [from, to] = bounds.map((at) =>
    at < 0 ? Math.max(0, at + count) : Math.min(at, Number.MAX_SAFE_INTEGER)
  );
  return [from, Math.max(0, to - from)];
}

/** The offset and the limit of the commits up to one, or of all. */
export async function sliceUpTo(
  history: History,
  name: CommitRef | undefined,
): Promise<[offset: number, limit: number]> {
  if (name === undefined) return await sliceOf(history, 0, undefined);
  const { id } = await mustFind(history, name, (id) => history.entry(id));
  const entries = await history.list(0, Math.max(id, 1));
  return [0, entries.filter((entry) => entry.id <= id).length];
}
