import type { CommitEntry } from "../../plugin/store.ts";
import { describe, ValueError } from "../../tree/mod.ts";
import { TIME } from "./syntax.ts";

/** A time as a user gives it. Text without a zone is local. */
export type Moment = string | Date | Temporal.Instant | Temporal.ZonedDateTime;

type Span = [first: Temporal.Instant, last: Temporal.Instant];

function spanOfText(text: string): Span {
  if (/[T ].*[Z+-]/i.test(text)) {
    return spanOf(Temporal.Instant.from(text));
  }
  const plain = Temporal.PlainDateTime.from(text);
  const zone = Temporal.Now.timeZoneId();
  const start = plain.toZonedDateTime(zone);
  if (text.includes(".")) return spanOf(start);
  const next = /[T ]/i.test(text)
    ? start.add({ seconds: 1 })
    : plain.add({ days: 1 }).toZonedDateTime(zone);
  return [start.toInstant(), next.toInstant().subtract({ nanoseconds: 1 })];
}

/** What a time covers: a local day, a second as `log` shows it, or an instant. */
export function spanOf(time: Moment): Span {
  try {
    if (time instanceof Temporal.Instant) return [time, time];
    if (time instanceof Temporal.ZonedDateTime) return spanOf(time.toInstant());
    if (time instanceof Date) {
      return spanOf(Temporal.Instant.fromEpochMilliseconds(+time));
    }
    if (TIME.test(time)) return spanOfText(time);
  } catch { /* It is no time; refused below. */ }
  throw new ValueError(
    `Cannot read ${describe(time)} as a time: expected one such as ` +
      `2026-03-02, 2026-03-02T14:30 or 2026-03-02T14:30:00Z`,
  );
}

/** A test for the commits between two times, both of which are included. */
export function within(
  since: Moment | undefined,
  until: Moment | undefined,
): (entry: CommitEntry) => boolean {
  const { compare } = Temporal.Instant;
  const first = since === undefined ? undefined : spanOf(since)[0];
  const last = until === undefined ? undefined : spanOf(until)[1];
  if (first && last && compare(first, last) > 0) {
    throw new ValueError(
      `Cannot list commits since ${since} until ${until}: the end comes first`,
    );
  }
  return ({ timestamp }) =>
    !(first && compare(timestamp, first) < 0) &&
    !(last && compare(timestamp, last) > 0);
}

/** An instant on the clock of a zone, to the second. */
export function localText(
  time: Temporal.Instant,
  zone: string = Temporal.Now.timeZoneId(),
): string {
  return time.toZonedDateTimeISO(zone).toPlainDateTime()
    .toString({ smallestUnit: "second" }).replace("T", " ");
}
