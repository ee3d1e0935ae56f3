import { copyHistory } from "../../history/copy.ts";
import { openStore, openTarget } from "../../history/open.ts";
import { type Command, UsageError } from "../command.ts";
import { splitId } from "../input.ts";
import { PLUGIN, STORE } from "../flags/shared.ts";
import { counted, progress, say, warn } from "../terminal.ts";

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
  async run([source, target], flags) {
    if ([source, target].some((arg) => splitId(arg).id !== undefined)) {
      throw new UsageError(
        'Cannot copy DB@ID: name whole databases, or use "paramkit commit DB DB@ID"',
      );
    }
    const from = await openStore(source, { readOnly: true });
    const to = await openTarget(target, flags.store);
    try {
      const { copied, skipped, treesOnly } = await copyHistory(
        from,
        to,
        (done, total) => done % 20 === 0 && progress(`${done}/${total}`),
      ).finally(() => progress(""));
      if (treesOnly > 0) {
        warn(
          `${to.name} keeps values but not bytes, so the files of ` +
            `${counted(treesOnly, "commit")} lost their layout`,
        );
      }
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
} satisfies Command<{ store?: string }>;
