let last = 0;

/**
 * The time in whole microseconds since 1970. Calls within one millisecond give
 * rising values, so that the order of edits shows in their stamps. It never steps
 * back, even if the system clock does: a commit finds edits by their stamps.
 */
export function now(): number {
  const start = Date.now() * 1000;
  if (start > last) return last = start;
  return last === start + 999 ? last : ++last;
}

/** The instant that a stamp in microseconds stands for. */
export function toInstant(micros: number): Temporal.Instant {
  return Temporal.Instant.fromEpochNanoseconds(BigInt(micros) * 1000n);
}
