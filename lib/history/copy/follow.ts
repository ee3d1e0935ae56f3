import { HistoryError } from "../../plugin/store.ts";
import { copyHistory, type CopyReport, copyTags } from "./copy.ts";
import type { History } from "../history.ts";
import { tagsOf } from "../names/tags.ts";
import { openStore, openTarget } from "../open.ts";

/** How a history is followed. */
export interface FollowOptions {
  /** The store for a new target. */
  store?: string;
  /** The milliseconds between looks at the source. */
  interval?: number;
  /** Ends the work, between two transactions. */
  signal: AbortSignal;
  /** Called after each round that brought the target up to date. */
  onCopy(report: CopyReport, to: History): void;
  /** Called for each tag that was moved or removed. */
  onNote(message: string): void;
  onWarning(message: string): void;
}

/** A busy source is tried again, so one wait for it can be short. */
const SOURCE_TIMEOUT = 1000;

function pause(time: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const end = () => {
      clearTimeout(timer);
      signal.removeEventListener("abort", end);
      resolve();
    };
    const timer = setTimeout(end, signal.aborted ? 0 : time);
    signal.addEventListener("abort", end);
  });
}

/**
 * Keeps a copy up to date until `signal` ends it. All that it needs to resume is
 * in the target. Each round opens both afresh, and so finds a replaced file. An
 * error that is `locked` or `unavailable` is retried, unless it has `isPermanent`.
 */
export async function followHistory(
  source: string,
  target: string,
  { store, interval = 1000, signal, ...events }: FollowOptions,
): Promise<void> {
  let copied: { state: string; tags: Map<string, number> } | undefined;
  let trouble: string | undefined;
  const told = new Set<string>();
  const onWarning = (message: string) => {
    if (!told.has(message)) events.onWarning(message);
    told.add(message);
  };

  async function round(): Promise<void> {
    await using open = new AsyncDisposableStack();
    const close = (history: History) => history.close(true);
    const options = { readOnly: true, timeout: SOURCE_TIMEOUT, onWarning };
    const from = open.adopt(await openStore(source, options), close);
    const tags = await tagsOf(from);
    const state = JSON.stringify([await from.entry(undefined), [...tags]]);
    if (state === copied?.state) return;
    const to = open.adopt(await openTarget(target, store, onWarning), close);
    const append = to.append.bind(to);
    to.append = async (...args) => {
      await pause(0, signal);
      signal.throwIfAborted();
      return await append(...args);
    };
    const report = await copyHistory(from, to);
    const { onNote } = events;
    await copyTags(tags, to, { earlier: copied?.tags, onNote, onWarning });
    copied = { state, tags };
    events.onCopy(report, to);
  }

  while (!signal.aborted) {
    try {
      await round();
      trouble = undefined;
    } catch (error) {
      if (error === signal.reason) return;
      const willPass = error instanceof HistoryError &&
        !error.isPermanent &&
        (error.code === "locked" || error.code === "unavailable");
      if (!willPass) throw error;
      if (error.message !== trouble) {
        events.onWarning(`${error.message}. Trying again until it works`);
      }
      trouble = error.message;
    }
    await pause(interval, signal);
  }
}
