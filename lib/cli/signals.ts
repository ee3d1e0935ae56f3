import { after, nextTurn } from "../startup/timer.ts";

/** The signals that end a command, with their numbers. Windows has its own. */
const NUMBERS: Partial<Record<Deno.Signal, number>> =
  Deno.build.os === "windows"
    ? { SIGINT: 2, SIGBREAK: 21 }
    : { SIGHUP: 1, SIGINT: 2, SIGTERM: 15 };

/** The exit code by which a shell tells that a signal ended a command. */
export function exitCodeOf(signal: Deno.Signal): number {
  return 128 + NUMBERS[signal]!;
}

/** Whether the command was started to outlive its terminal, as by `nohup`. */
function ignoresHangUp(): boolean {
  try {
    const status = Deno.readTextFileSync("/proc/self/status");
    return /^SigIgn:.*[13579bdf]$/m.test(status);
  } catch {
    return false; // Only Linux tells.
  }
}

/** Calls `handle` in place of ending at a signal, until the result is disposed. */
export function catchSignals(
  handle: (signal: Deno.Signal) => void,
): Disposable {
  const listeners = (Object.keys(NUMBERS) as Deno.Signal[])
    .filter((signal) => signal !== "SIGHUP" || !ignoresHangUp())
    .map((signal) => [signal, () => handle(signal)] as const);
  for (const pair of listeners) Deno.addSignalListener(...pair);
  return {
    [Symbol.dispose]() {
      for (const pair of listeners) Deno.removeSignalListener(...pair);
    },
  };
}

/**
 * Lets a signal end the process only between turns of the event loop. A write is
 * synchronous, so none is cut short with its temporary file left behind.
 */
export function deferSignals(): Disposable {
  const caught = catchSignals((signal) => {
    caught[Symbol.dispose]();
    if (Deno.build.os !== "windows") {
      Deno.kill(Deno.pid, signal);
      // Deno acts on it from another thread, which exiting would outrun.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5000);
    }
    Deno.exit(exitCodeOf(signal));
  });
  return caught;
}

/**
 * Waits until every signal that has come is heard. One turn is not enough, as a
 * timer that is due runs first. Deno passes signals on in order, so this sends
 * one that means nothing, and waits for that.
 */
export async function hearSignals(): Promise<void> {
  const maySend = Deno.build.os !== "windows" &&
    Deno.permissions.querySync({ name: "run" }).state === "granted";
  const { promise, resolve } = Promise.withResolvers<void>();
  const heard = () => resolve();
  // A listener alone does not keep the process alive.
  using _timer = after(maySend ? 2000 : 10, heard);
  if (maySend) {
    Deno.addSignalListener("SIGURG", heard);
    Deno.kill(Deno.pid, "SIGURG");
  }
  await promise;
  if (maySend) Deno.removeSignalListener("SIGURG", heard);
  await nextTurn();
}
