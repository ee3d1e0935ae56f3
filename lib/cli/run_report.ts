import type { Change } from "../diff/change.ts";
import { factsOf } from "../sandbox/grants.ts";
import { shown } from "../sandbox/paths.ts";
import type { StagedFile } from "../sandbox/stage.ts";
import type { RunFlags } from "./run_options.ts";
import { counted, paint, say } from "./terminal.ts";

/** What a run does to one file. */
export interface Outcome {
  staged: StagedFile;
  status: "created" | "changed" | "unchanged";
  /** In a dry run: the file that it was compared with, and how they differ. */
  before?: string;
  changes?: Change[];
}

const COLOURS = {
  created: "green",
  changed: "yellow",
  unchanged: "dim",
} as const;

function holds(path: string, bytes: Uint8Array): boolean {
  try {
    const old = Deno.readFileSync(path);
    for (let at = 0; at < bytes.length; at++) {
      if (old[at] !== bytes[at]) return false;
    }
    return true;
  } catch {
    return false;
  }
}

export function outcomeOf(staged: StagedFile): Outcome {
  const { path, bytes } = staged;
  const old = factsOf(path);
  if (!old) return { staged, status: "created" };
  const isSame = old.isFile && old.size === bytes.length && holds(path, bytes);
  return { staged, status: isSame ? "unchanged" : "changed" };
}

/** A file's line in the summary. */
export function headline({ staged, status }: Outcome): string {
  const size = staged.bytes.length.toString().replace(/\B(?=(...)+$)/g, ",");
  // A line break in a name could forge a line of the summary.
  const name = shown(staged.path).replaceAll("\n", "\\n");
  return `${paint(COLOURS[status], status.padEnd(9))}  ${name} (${size} bytes)`;
}

/** Says what was written, or in a dry run what would be. */
export async function report(
  outcomes: Outcome[],
  flags: RunFlags,
): Promise<void> {
  const count = outcomes.filter(({ status }) => status !== "unchanged").length;
  if (flags.json || flags.dryRun) {
    (await import("./run_review.ts")).printOutcomes(outcomes, flags);
  } else if (outcomes.length > 0) say(outcomes.map(headline).join("\n"));
  say(
    flags.dryRun
      ? `This was a dry run. It would write ${counted(count, "file")}.`
      : `Wrote ${counted(count, "file")}.`,
  );
}
