// What the commands share when they are given folders.
import { dirname, join, relative, resolve } from "node:path";
import { files, realPath, statOf } from "../../io/files.ts";
import {
  diskFolder,
  type Folder,
  type FolderOptions,
  type Made,
} from "../../mods/folder.ts";
import { FileError, ParamError } from "../../tree/mod.ts";
import { UsageError } from "../command.ts";
import type { SharedFlags } from "../flags/shared.ts";
import { isFolder, Progress } from "../folder.ts";
import { commitNamed, readOptions, shownName } from "../input.ts";
import { STREAM } from "../streams.ts";
import { complain, counted, warn } from "../print/terminal.ts";

/** The folder that an argument names, on the disk or as a commit. */
export async function openFolder(arg: string): Promise<Folder> {
  if (isFolder(arg)) return diskFolder(arg);
  const [named, label] = [commitNamed(arg), shownName(arg)];
  if (!named && !statOf(arg)) {
    throw new FileError("Cannot read the folder: it does not exist", {
      file: arg,
    });
  }
  const commit = named && await (await import("../../history/read_commit.ts"))
    .loadCommit(named.location, named.id);
  if (!commit || commit.kind !== "folder") {
    throw new UsageError(
      `Cannot use ${label} with a folder: expected a folder, or a commit of one`,
    );
  }
  const held = new Map(
    commit.files().filter(({ role, name }) =>
      role === "file" && !/(^|\/)\./.test(name)
    )
      .map((file) => [file.name, file]),
  );
  return {
    label,
    names: new Set([...held.keys()].sort()),
    read: (name) => held.get(name)!.bytes(),
  };
}

/** A path with its links resolved, even if its last parts do not exist yet. */
function realPlace(path: string): string {
  const [full, above] = [resolve(path), dirname(resolve(path))];
  return statOf(full) || above === full
    ? realPath(full)
    : join(realPlace(above), relative(above, full));
}

function checkOutput(out: string, inputs: readonly string[]): void {
  if (out === STREAM || statOf(out)?.isDirectory === false) {
    throw new UsageError(`Cannot write a folder to ${out}: it is a file`);
  }
  const holds = (a: string, b: string) =>
    !/^(\.\.([\\/]|$)|[a-z]:)/i.test(relative(realPlace(a), realPlace(b)));
  for (const input of inputs.filter(isFolder)) {
    if (!holds(input, out) && !holds(out, input)) continue;
    throw new UsageError(
      `Cannot write to ${out}: it overlaps ${input}, which is read. Name a folder outside it`,
    );
  }
}

/** Opens a command's folders, after checking that its output overlaps none of them. */
export async function openFolders(
  args: readonly string[],
  flags: SharedFlags & { out?: string },
): Promise<Folder[]> {
  if (flags.format !== undefined) {
    throw new UsageError(
      "Cannot use --format with folders: each file has its own",
    );
  }
  if (flags.out !== undefined) checkOutput(flags.out, args);
  const folders: Folder[] = [];
  for (const arg of args) folders.push(await openFolder(arg));
  return folders;
}

/** Runs a job and shows its progress. If files are refused, it lists them all and throws. */
export async function runJob<T>(
  flags: SharedFlags,
  job: (options: FolderOptions) => Promise<T>,
): Promise<T> {
  let progress: Progress | undefined;
  const told = new Set<string>();
  let refused = 0;
  /** Shows each message once, though a patch for all regions is read once for each. */
  const tell = (text: string, show: (text: string) => void) => {
    progress?.clear();
    if (!told.has(text)) show(text);
    told.add(text);
  };
  const { encoding, formatOptions } = readOptions(flags);
  const result = await job({
    encoding,
    formatOptions,
    onWarning: (text) => tell(text, warn),
    onError({ message }) {
      refused++;
      tell(message, complain);
    },
    onStep: (name, total) => (progress ??= new Progress(total)).step(name),
  }).finally(() => progress?.clear());
  if (refused === 0) return result;
  throw new ParamError(
    `Cannot use ${counted(refused, "file")}, so nothing was written`,
  );
}

/** Writes files under a folder, and warns of other files that are already there. */
export async function writeFolder(
  out: string,
  made: readonly Made[],
): Promise<void> {
  const stale = new Set(isFolder(out) ? diskFolder(out).names : []);
  for (const { name } of made) stale.delete(name);
  for (const { name, bytes, format } of made) {
    const path = join(out, name);
    let above = dirname(path);
    while (!statOf(above) && above !== dirname(above)) above = dirname(above);
    if (isFolder(path) || !isFolder(above)) {
      const obstacle = isFolder(path) ? "a folder" : `the file ${above}`;
      throw new FileError(`Cannot write the file: ${obstacle} is in the way`, {
        file: path,
      });
    }
    await files().write(path, bytes, { format });
  }
  if (stale.size === 0) return;
  const some = [...stale].slice(0, 3).join(", ") +
    (stale.size > 3 ? ", …" : "");
  warn(
    `${out}: It also holds ${counted(stale.size, "file")} from before ` +
      `(${some}), which a loader would load too. Remove any that you do not want`,
  );
}
