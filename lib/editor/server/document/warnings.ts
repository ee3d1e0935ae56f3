import { printWarning, sendWarningsTo } from "../../../tree/mod.ts";

/** Does some work, and notes its warnings in `heard` before it passes them on. */
export async function noting<T>(
  heard: string[],
  work: () => T | Promise<T>,
): Promise<T> {
  const start = heard.length;
  try {
    using _warnings = sendWarningsTo((text) => heard.push(text));
    return await work();
  } finally {
    for (const text of heard.slice(start)) printWarning(text);
  }
}
