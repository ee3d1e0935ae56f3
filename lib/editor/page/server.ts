import type { Calls, Input, Output, Reply } from "../protocol.ts";
import { notify, state, update } from "./state.ts";

/** How long typing must pause before the server is asked, in milliseconds. */
export const TYPING_PAUSE = 100;

export const OFFLINE = "Cannot reach paramkit edit: it may have been stopped";

const secret = (): string => location.hash.slice(1);

let last: Promise<unknown> = Promise.resolve();

const MOST_WARNINGS = 5;
/** How long a reply may take before the page says that it is busy, in milliseconds. */
const BUSY_DELAY = 400;

/** One call's warnings as one message, since a selection may give one for each cell. */
function joinWarnings(warnings: string[]): string {
  const more = warnings.length - MOST_WARNINGS;
  return warnings.slice(0, MOST_WARNINGS).join("\n") +
    (more > 0 ? `\nand ${more} more` : "");
}

async function post(name: string, input: object): Promise<Response> {
  const timer = setTimeout(() => update({ isBusy: true }), BUSY_DELAY);
  try {
    const response = await fetch(`/${name}`, {
      method: "POST",
      headers: { "x-secret": secret() },
      body: JSON.stringify(input),
    });
    if (state.isOffline) update({ isOffline: false });
    return response;
  } catch {
    update({ isOffline: true });
    throw new Error(OFFLINE);
  } finally {
    clearTimeout(timer);
    if (state.isBusy) update({ isBusy: false });
  }
}

/** Asks the server about the open file. Calls are made in order. */
export function call<K extends keyof Calls>(
  name: K,
  input: Input<K>,
  onWarning = (text: string): void => notify("warn", text),
): Promise<Output<K>> {
  const { file } = state;
  const result = last.then(async () => {
    const response = await post(name, { ...input, file });
    if (!response.ok) throw new Error(await response.text());
    const reply: Reply<Output<K>> = await response.json();
    if (reply.warnings.length > 0) onWarning(joinWarnings(reply.warnings));
    if (reply.error !== undefined) throw new Error(reply.error);
    return reply.result!;
  });
  last = result.catch(() => {});
  return result;
}

export function plotUrl(path: string): string {
  const { file = "", status } = state;
  // The server ignores `head`. It makes the frame reload after a commit.
  const query = { file, path, head: `${status?.head}`, secret: secret() };
  return `/plot?${new URLSearchParams(query)}`;
}

export function report(error: Error): void {
  notify("error", error.message);
}
