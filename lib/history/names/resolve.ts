import { HistoryError } from "../../plugin/store.ts";
import type { History } from "../history.ts";
import type { CommitRef } from "../options.ts";
import { NUMBER, TIME } from "./syntax.ts";
import { taggedId } from "./tags.ts";
import { localText, type Moment, spanOf, within } from "./times.ts";

function unknown(history: History, what: string, reason: string) {
  const text = `Cannot find ${what}: ${reason}`;
  return new HistoryError("unknown-commit", text, history.name);
}

async function idBack(history: History, steps: number) {
  const count = await history.count();
  if (count === 0) return undefined;
  if (steps < count) return (await history.list(count - 1 - steps, 1))[0].id;
  const { id } = (await history.entry(undefined))!;
  const reason = `the latest is ${id}, and has ${count - 1} before it`;
  throw unknown(history, `commit -${steps}`, reason);
}

async function idAsOf(history: History, time: Moment) {
  const isEarlier = within(undefined, time);
  // Times can be chosen, so they need not rise with ids.
  const entries = (await history.list(0, Number.MAX_SAFE_INTEGER))
    .sort((a, b) => Temporal.Instant.compare(a.timestamp, b.timestamp));
  const found = entries.findLast(isEarlier);
  if (found || entries.length === 0) return found?.id;
  throw unknown(
    history,
    `a commit as of ${localText(spanOf(time)[1])}, local time`,
    `the earliest is from ${localText(entries[0].timestamp)}`,
  );
}

/**
 * The id that a name means, or nothing for the latest commit. The caller checks
 * that it exists. In an empty history, a time or a step back also gives nothing.
 */
export async function idOf(
  history: History,
  name: CommitRef | undefined,
): Promise<number | undefined> {
  if (typeof name === "string") {
    if (NUMBER.test(name)) return await idOf(history, Number(name));
    return await (TIME.test(name) ? idAsOf : taggedId)(history, name);
  }
  if (typeof name === "object") return await idAsOf(history, name);
  const isBack = Number.isSafeInteger(name) && name! < 0;
  return isBack ? await idBack(history, -name!) : name;
}
