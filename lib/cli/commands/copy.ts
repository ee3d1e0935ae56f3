import { copyHistory, type CopyReport } from "../../history/copy.ts";
import type { History } from "../../history/history.ts";
import { openStore, openTarget } from "../../history/open.ts";
import { type Command, UsageError } from "../command.ts";
import { splitId } from "../input.ts";
import { PLUGIN, STORE } from "../flags/shared.ts";
import { counted, progress, say, warn } from "../terminal.ts";
import { guardCommits, outputs } from "../writes.ts";

async function copy(from: History, to: History): Promise<CopyReport> {
  const report = await copyHistory(
    from,
    to,
    (done, total) => done % 20 === 0 && progress(`${done}/${total}`),
  ).finally(() => progress(""));
  if (report.treesOnly > 0) {
    warn(
      `${to.name} keeps values but not bytes, so the files of ` +
        `${counted(report.treesOnly, "commit")} lost their layout`,
    );
  }
  return report;
}

/** Copies without adding a commit, for the warnings that would come too late. */
async function rehearse(from: History, to: History): Promise<void> {
  const { append } = to;
  Object.assign(to, { append: () => Promise.resolve(1) });
  await copy(from, to).finally(() => Object.assign(to, { append }));
  outputs().checkStrict();
}

export default {
  summary: "Copy a whole history to another database",
  details: "Ids, messages and times stay the same. " +
    "A second copy adds only the commits that are new.",
  args: {
    "<from>": "a database file, or a postgres:// URL",
    "<to>": "a new database, or an earlier copy",
  },
  flags: [STORE, PLUGIN],
  examples: [
    "paramkit copy lab.db postgres://lab@server/history",
    "paramkit copy history.db for_python.db --store paramdb",
  ],
  writes: ([, target]) => ({ histories: [target] }),
  async run([source, target], flags) {
    if ([source, target].some((arg) => splitId(arg).id !== undefined)) {
      throw new UsageError(
        'Cannot copy DB@ID: name whole databases, or use "paramkit commit DB DB@ID"',
      );
    }
    const from = await openStore(source, { readOnly: true });
    const to = guardCommits(await openTarget(target, flags.store));
    try {
      if (flags.strict && !to.keepsFiles) await rehearse(from, to);
      const { copied, skipped } = await copy(from, to);
      if (copied + skipped === 0) {
        return say(`${from.name} has no commits to copy`);
      }
      const rest = skipped ? `, which had ${skipped} already` : "";
      say(`Copied ${counted(copied, "commit")} to ${to.name}${rest}`);
    } finally {
      await to.close(true);
      await from.close(true);
    }
  },
} satisfies Command<{ store?: string; strict?: boolean }>;
