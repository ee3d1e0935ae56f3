/**
 * Calls `work` after some milliseconds, unless the result is disposed first. The
 * first `setTimeout` of a process loads Node's timers, which takes a quarter as
 * long as starting Deno. A signal's timer does not, and while it has a listener
 * it keeps the process alive in the same way.
 */
export function after(milliseconds: number, work: () => void): Disposable {
  const signal = AbortSignal.timeout(milliseconds);
  signal.addEventListener("abort", work);
  return { [Symbol.dispose]: () => signal.removeEventListener("abort", work) };
}

/** Waits for a turn of the event loop, in which a signal or a message may come. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => after(1, () => resolve()));
}
