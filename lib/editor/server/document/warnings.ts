import { printWarning, sendWarningsTo } from "../../../tree/mod.ts";

/** Runs `work`, adds its warnings to `recorded`, and then prints them as usual. */
export async function recordWarnings<T>(
  recorded: string[],
  work: () => T | Promise<T>,
): Promise<T> {
  const start = recorded.length;
  try {
    using _warnings = sendWarningsTo((text) => recorded.push(text));
    return await work();
  } finally {
    for (const text of recorded.slice(start)) printWarning(text);
  }
}
