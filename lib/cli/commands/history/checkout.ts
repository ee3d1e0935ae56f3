import { join } from "node:path";
import { loadRawJson } from "../../../history/edit/raw_json.ts";
import {
  changedFiles,
  checkOutFiles,
} from "../../../history/files/checkout.ts";
import { isInside } from "../../../history/files/commit.ts";
import { parseReading } from "../../../history/files/origin.ts";
import {
  type Target,
  uncommittedWarnings,
} from "../../../history/files/uncommitted.ts";
import type { CommittedFile, LoadedCommit } from "../../../history/history.ts";
import { openStore } from "../../../history/open.ts";
import {
  loadCommit,
  type OpenCommit,
  treeFor,
} from "../../../history/read_commit.ts";
import { files } from "../../../io/files.ts";
import { save } from "../../../io/load_save.ts";
import { FileError, ParamError } from "../../../tree/mod.ts";
import { type Command, UsageError } from "../../command.ts";
import { isFolder } from "../../folder.ts";
import { codecOf, shownName } from "../../input.ts";
import { LABELS, PLUGIN } from "../../flags/shared.ts";
import { counted, say, warn } from "../../print/terminal.ts";
import { STREAM } from "../../streams.ts";
import { outputs } from "../../writes.ts";
import { existingHistory } from "./hints.ts";

/** Whether a file is written with its committed bytes, and not converted. */
function goesAsItIs(file: CommittedFile, out: string, format?: string) {
  if (file.role !== "file") return false;
  if (format !== undefined) return format === parseReading(file).format;
  return !codecOf(out) || codecOf(out) === codecOf(file.name);
}

/** The one file to write. A folder has one only if it holds no other, and OUT has its format. */
function loneFile(
  commit: LoadedCommit,
  out: string,
): CommittedFile | undefined {
  const [first, second] = commit.files();
  if (commit.kind !== "folder") return first;
  const isAlike = first?.role === "file" && !second && !isFolder(out) &&
    codecOf(out) !== undefined && codecOf(out) === codecOf(first.name);
  return isAlike ? first : undefined;
}

async function warnOfUncommitted(commit: OpenCommit, targets: Target[]) {
  const { history, id } = commit;
  for (const text of await uncommittedWarnings(history, id, targets)) {
    warn(text);
  }
}

/** Warns of a parameter file that was damaged when it was committed. */
async function warnIfUnreadable(commit: OpenCommit, file: CommittedFile) {
  if (file.reading || !codecOf(file.name)) return;
  try {
    await treeFor(commit, { onWarning() {} });
  } catch (error) {
    if (!(error instanceof ParamError)) throw error;
    warn(`${error.message}. Its bytes are checked out as they are`);
  }
}

export default {
  summary: "Write a commit out as a file or a folder",
  details: "What was committed from disk comes back byte for byte. " +
    "Another file extension in OUT converts it. Other files in a folder are left alone.",
  args: { "<db>": "DB@ID, or DB for the latest commit" },
  flags: [
    {
      spec: "-o, --out <path>",
      help: "the file or folder to write",
      required: true,
    },
    {
      spec: "--format <name>",
      help: "the output's format, if its name does not tell",
    },
    {
      spec: "--raw-json",
      help: "write what Python's ParamDB takes with raw_json=True",
    },
    LABELS,
    PLUGIN,
  ],
  examples: [
    "paramkit checkout history.db@1 -o fighter_param.prc",
    "paramkit checkout lab.db -o latest.param.json",
  ],
  writes: (_, { out }) => ({ outputs: [out] }),
  async run([database], { out, format, rawJson }) {
    const { location, id } = await existingHistory(database);
    if (rawJson) {
      if (format) throw new UsageError("Cannot use --format with --raw-json");
      const history = await openStore(location, { readOnly: true });
      const text = await loadRawJson(history, id);
      await files().write(out, new TextEncoder().encode(text), {
        format: "json",
      });
      return say(`Checked out ${shownName(database)} to ${out}`);
    }
    const commit = await loadCommit(location, id);
    const from = `${shownName(location)}@${commit.id}`;
    const file = loneFile(commit, out);
    if (commit.kind === "folder" && !file) {
      if (
        format !== undefined || out === STREAM ||
        (codecOf(out) && !isFolder(out))
      ) {
        throw new FileError(
          `Cannot check out a folder as one file. Name a folder, or take one ` +
            `file with: paramkit convert DB@ID OUT --at '["NAME"]'`,
          { file: from },
        );
      }
      const changes = changedFiles(commit.files(), out, from);
      const targets = changes.map(({ name }) => ({
        name,
        path: join(out, name),
      }));
      await warnOfUncommitted(commit, targets);
      outputs().begin(targets.map(({ path }) => path));
      const done = checkOutFiles(commit.files(), out, from, changes);
      for (const name of done.removed) say(`Removed ${join(out, name)}`);
      const rest = done.unchanged ? `, ${done.unchanged} unchanged` : "";
      const written = counted(done.written, "file");
      return say(`Checked out ${from} to ${out}: ${written} written${rest}`);
    }
    if (file && isInside(file.name) && isFolder(out)) {
      out = join(out, file.name);
    }
    const target = { path: out, name: file?.name, format };
    if (file && goesAsItIs(file, out, format)) {
      await warnIfUnreadable(commit, file);
      format ??= codecOf(file.name)?.name;
      await files().write(out, file.bytes(), { format });
    } else if (out === STREAM && format === undefined) {
      throw new UsageError(
        "Cannot tell the format for standard output: name it with --format",
      );
    } else {
      const options = { onWarning: warn };
      await save(await treeFor(commit, options), out, { ...options, format });
    }
    // The write is held until the command ends, so the old file is still there.
    if (out !== STREAM) await warnOfUncommitted(commit, [target]);
    say(`Checked out ${from} to ${out}`);
  },
} satisfies Command<{ out: string; format?: string; rawJson?: boolean }>;
