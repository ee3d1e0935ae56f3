import {
  copyHistory,
  type CopyReport,
  copyTags,
  noTagsIn,
} from "../../../history/copy/copy.ts";
import { followHistory } from "../../../history/copy/follow.ts";
import type { History } from "../../../history/history.ts";
import { headOf, isDatabase, storeFor } from "../../../history/location.ts";
import { tagsOf } from "../../../history/names/tags.ts";
import { openStore, openTarget } from "../../../history/open.ts";
import { schemeOf, statOf } from "../../../io/files.ts";
import { type Command, UsageError } from "../../command.ts";
import { splitId } from "../../input.ts";
import { PLUGIN, STORE } from "../../flags/shared.ts";
import { catchSignals, exitCodeOf } from "../../signals.ts";
import { counted, progress, say, warn } from "../../print/terminal.ts";
import { guardCommits, outputs } from "../../writes.ts";
import { existingHistory } from "./hints.ts";

/** Tells someone who moves a ParamDB file that Python cannot follow. */
function notePython(source: string, target: string, store?: string): void {
  if (store || schemeOf(source) || schemeOf(target) || statOf(target)) return;
  const head = isDatabase(source) && headOf(source);
  if (!head || storeFor(head)?.name !== "paramdb") return;
  say(
    `Python's ParamDB cannot open ${target}. For a copy that it can, add --store paramdb`,
  );
}

function warnOfLayout({ treesOnly }: CopyReport, to: History): void {
  if (treesOnly === 0) return;
  warn(
    `${to.name} keeps values but not bytes, so the files of ` +
      `${counted(treesOnly, "commit")} lost their layout`,
  );
}

function summary({ copied, skipped }: CopyReport, to: History): string {
  const rest = skipped ? `, which had ${skipped} already` : "";
  return `Copied ${counted(copied, "commit")} to ${to.name}${rest}`;
}

/** Mirrors until a signal comes. A second one does not wait for a slow server. */
async function follow(source: string, target: string, store?: string) {
  const stop = new AbortController();
  using _signals = catchSignals((signal) =>
    stop.signal.aborted ? Deno.exit(exitCodeOf(signal)) : stop.abort()
  );
  let isFirst = true;
  await followHistory(source, target, {
    store,
    signal: stop.signal,
    onNote: say,
    onWarning: warn,
    onCopy(report, to) {
      warnOfLayout(report, to);
      if (isFirst) say(`${summary(report, to)}. Following; Ctrl-C stops`);
      else if (report.copied > 0) say(summary(report, to));
      isFirst = false;
    },
  });
  say("Stopped. The same command carries on from here");
}

async function copy(from: History, to: History): Promise<CopyReport> {
  const report = await copyHistory(
    from,
    to,
    (done, total) => done % 20 === 0 && progress(`${done}/${total}`),
  ).finally(() => progress(""));
  warnOfLayout(report, to);
  return report;
}

/** Copies without committing, so that --strict hears each warning before any write. */
async function rehearse(from: History, to: History): Promise<void> {
  const { append } = to;
  Object.assign(to, { append: () => Promise.resolve(1) });
  await copy(from, to).finally(() => Object.assign(to, { append }));
  outputs().checkStrict();
}

export default {
  summary: "Copy a whole history to another database",
  details: "Ids, messages, times and tags stay the same. " +
    "A second copy adds only the commits that are new.",
  args: {
    "<from>": "a database file, or a postgres:// URL",
    "<to>": "a new database, or an earlier copy",
  },
  flags: [
    { spec: "--follow", help: "keep copying what is added, until Ctrl-C" },
    STORE,
    PLUGIN,
  ],
  examples: [
    "paramkit copy lab.db postgres://lab@server/history",
    "paramkit copy --follow from_python.db compact.db",
    "paramkit copy history.db for_python.db --store paramdb",
  ],
  writes: ([, target]) => ({ histories: [target] }),
  async run([source, target], flags) {
    if ([source, target].some((arg) => splitId(arg).id !== undefined)) {
      throw new UsageError(
        'Cannot copy DB@ID: name whole databases, or use "paramkit commit DB DB@ID"',
      );
    }
    if (flags.follow && flags.strict) {
      throw new UsageError("Cannot use --strict with --follow");
    }
    await existingHistory(source);
    notePython(source, target, flags.store);
    if (flags.follow) return await follow(source, target, flags.store);
    const from = await openStore(source, { readOnly: true });
    const to = guardCommits(await openTarget(target, flags.store));
    try {
      // Read first, so that no tag names a commit that is made during the copy.
      const tags = await tagsOf(from);
      if (tags.size > 0 && !to.tags) warn(noTagsIn(to));
      if (flags.strict && !to.keepsFiles) await rehearse(from, to);
      const report = await copy(from, to);
      if (report.copied + report.skipped === 0) {
        return say(`${from.name} has no commits to copy`);
      }
      if (tags.size > 0 && to.tags) {
        outputs().begin();
        await copyTags(tags, to, { onNote: say, onWarning: warn });
      }
      say(summary(report, to));
    } finally {
      await to.close(true);
      await from.close(true);
    }
  },
} satisfies Command<{ store?: string; strict?: boolean; follow?: boolean }>;
