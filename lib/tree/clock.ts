let last = 0;

/**
 * The time in whole microseconds since 1970. Calls within one millisecond give
 * rising values, so that the order of edits shows in their stamps.
 */
export function now(): number {
  const start = Date.now() * 1000;
  return last = start > last ? start : Math.min(last + 1, start + 999);
}

/** The instant that a stamp in microseconds stands for. */
export function toInstant(micros: number): Temporal.Instant {
  return Temporal.Instant.fromEpochNanoseconds(BigInt(micros) * 1000n);
}
