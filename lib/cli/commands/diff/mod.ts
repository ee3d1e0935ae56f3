import { CHANGE_BYTES } from "../../../diff/change.ts";
import { diff } from "../../../diff/diff.ts";
import {
  isPatchName,
  patchFormatOf,
  patchFormats,
} from "../../../plugin/patch/names.ts";
import { makePatch, patch } from "../../../diff/patch/patch.ts";
import { isStoredPatch, toPatch } from "../../../diff/patch/file.ts";
import { noteKeyNames } from "../../../diff/patch/key_names.ts";
import { rowNameOptions } from "../../../diff/patch/row_names.ts";
import { byColumn } from "../../../diff/readable.ts";
import { tally } from "../../../diff/summary.ts";
import { sameAttachments } from "../../../history/files/attachment.ts";
import { sameBytes } from "../../../io/bytes.ts";
import { extensionOf } from "../../../io/choose.ts";
import { decodedFileOf } from "../../../io/coding.ts";
import { files, statOf } from "../../../io/files.ts";
import { load } from "../../../io/load_save.ts";
import { checkRoom, isContainer, type Param } from "../../../tree/mod.ts";
import { type Command, UsageError } from "../../command.ts";
import { IGNORE_TYPES, KEY } from "../../flags/diff.ts";
import {
  changeJson,
  countsJson,
  diffTable,
  statTable,
} from "../../print/diff_table.ts";
import { readTree, shownName } from "../../input.ts";
import { later } from "../../../startup/later.ts";
import { isFolder } from "../../folder.ts";
import { printJson } from "../../print/json_output.ts";
import {
  INPUT_FLAGS,
  JSON_OUTPUT,
  type SharedFlags,
} from "../../flags/shared.ts";
import { saveOver } from "../../output.ts";
import { printLines, say, warn } from "../../print/terminal.ts";
import { compareForGit } from "../../git/diff.ts";
import {
  checkComplete,
  checkMatched,
  leftOutNote,
  narrowerFor,
  NARROWING_FLAGS,
  type NarrowingFlags,
} from "./narrowing.ts";

const loadFolders = later<typeof import("../../mods/diff.ts")>("cli/mods/diff");

interface DiffFlags extends SharedFlags, NarrowingFlags {
  out?: string;
  html?: string;
  exitCode?: boolean;
  ordered?: boolean;
  ignoreTypes?: boolean;
  key?: string;
  git?: boolean;
  overlay?: boolean;
  complete?: boolean;
}

/** Two trees, with commits read again from their files where annotations may differ. */
async function withAnnotations(a: Param, b: Param): Promise<Param[]> {
  const [old, next] = [a, b].map(decodedFileOf);
  if (
    !old || old.codec !== next?.codec || !old.codec.hasAnnotations ||
    !(old.restore || next.restore) ||
    sameBytes(old.bytes, next.bytes)
  ) return [a, b];
  return [await old.restore?.(a) ?? a, await next.restore?.(b) ?? b];
}

/**
 * The two trees to compare. If one file is a patch, it is applied to the other, and
 * is returned as a third tree.
 */
async function readPair(files: string[], flags: DiffFlags): Promise<Param[]> {
  const [isOld, isNew] = files.map(isPatchName);
  const read = (file: string, isPatch: boolean) =>
    readTree(file, isPatch ? { ...flags, format: undefined } : flags);
  const a = await read(files[0], isOld && !isNew);
  const b = await read(files[1], isNew && !isOld);
  if (isOld === isNew) return await withAnnotations(a, b);
  const options = { onWarning: warn };
  return isNew ? [a, patch(a, b, options), b] : [patch(b, a, options), b, a];
}

/** Refuses a name that is not for a patch, such as the first of `-o *.json`. */
async function checkPatchName(out: string): Promise<void> {
  if (isPatchName(out)) return;
  if (!["", ".json"].includes(extensionOf(out))) {
    const others = patchFormats().flatMap((one) =>
      one.make ? Object.keys(one.extensions) : []
    );
    throw new UsageError(
      `Cannot write a patch to ${out}: expected a file extension such as .patch.json ${
        others.join(" ")
      }`,
    );
  }
  if (!statOf(out)?.isFile) return;
  const old = await load(out, { onWarning() {} }).catch(() => undefined);
  if (old && isContainer(old) && old.length > 0 && !isStoredPatch(old)) {
    throw new UsageError(
      `Cannot write a patch to ${out}: it holds parameters. Name another file, or remove it first`,
    );
  }
}

export default {
  summary:
    "Show what differs between two files, folders or commits, or save it as a patch",
  details:
    "List rows are matched by an identifying field where they have one. " +
    "With -o, the file extension chooses the kind of patch; .patch.json gives " +
    "one that can hold any change. For folders, -o writes a mod of patches.",
  args: {
    "<a>": "the old parameter file or folder, or DB@ID",
    "[b]": "the new one, or a patch to the old one",
    "[git...]": "with --git, the rest of what git passes",
  },
  flags: [
    { spec: "-o, --out <patch>", help: "write a patch in place of the table" },
    { spec: "--html <file>", help: "write a page in place of the table" },
    JSON_OUTPUT,
    ...NARROWING_FLAGS,
    { spec: "--exit-code", help: "exit with 1 if there are differences" },
    { spec: "--ordered", help: "count a new order of a struct's members" },
    {
      spec: "--overlay",
      help:
        "the new folder is a mod: what it lacks is not removed (default with -o)",
    },
    {
      spec: "--complete",
      help: "the new folder is complete: what it lacks is removed",
    },
    KEY,
    IGNORE_TYPES,
    { spec: "--git", help: "take the arguments that git gives a diff driver" },
    ...INPUT_FLAGS,
  ],
  examples: [
    "paramkit diff vanilla/vl.prc mod/vl.prc",
    "paramkit diff vanilla/vl.prc mod/vl.prc -o vl.prcxml",
    "paramkit diff history.db@1 history.db --html changes.html",
    "paramkit diff lab.db@-1 lab.db --ignore '**.ts' --tolerance 1%",
    "paramkit diff game mods/heavy -o heavy_patches",
  ],
  writes: (args, { out, html }) => ({
    outputs: [out, html],
    supporting: { "one of the files that are compared": args },
  }),
  async run(args, flags) {
    const { out, html, ordered, ignoreTypes, key } = flags;
    if (!flags.git && args.length !== 2) {
      throw new UsageError(
        `Cannot compare ${args.map(shownName).join(", ")}: expected two files`,
      );
    }
    if (!flags.git && args.some(isFolder)) {
      return await (await loadFolders()).runFolderDiff(args, flags);
    }
    if (flags.overlay || flags.complete) {
      throw new UsageError(
        "Cannot use --overlay or --complete without a folder",
      );
    }
    if (out !== undefined) await checkPatchName(out);
    const narrower = narrowerFor(flags);
    let isReannotated = false;
    const onWarning = (text: string) => {
      isReannotated = true;
      warn(text);
    };
    const options = { ordered, ignoreTypes, key, onWarning };
    const [old, next, applied] = flags.git ? [] : await readPair(args, flags);
    const compared = flags.git
      ? await compareForGit(args, flags, options)
      : { a: old, b: next, changes: diff(old, next, options) };
    if (!compared) return flags.exitCode ? 1 : 0;
    const { a, b } = compared;
    const changes = narrower.narrow(compared.changes, a, b);
    checkRoom(changes.length * CHANGE_BYTES, shownName(args[1]));
    // git gives the same flags for every file, of whatever shape.
    if (!flags.git) {
      checkMatched(narrower);
      narrower.warnOfUnmatched();
    }
    checkComplete(narrower, out);
    const format = patchFormatOf(out);
    if (out !== undefined && format) {
      const made = makePatch(format, a, ignoreTypes ? patch(a, changes) : b, {
        onWarning: warn,
      });
      const formatOptions = rowNameOptions(format, b);
      await saveOver(made, out, { onWarning: warn, formatOptions });
    } else if (out !== undefined) {
      await saveOver(toPatch(changes), out, { format: "json" });
    }
    if (html !== undefined) {
      const { diffHtml } = await import("../../../pages/diff.ts");
      const page = diffHtml(
        changes,
        args.slice(0, 2).map(shownName).join(" → "),
        leftOutNote(narrower),
      );
      await files().write(html, new TextEncoder().encode(page));
    }
    const isOtherFile = compared.changes.length === 0 && !ignoreTypes &&
      !sameAttachments(a, b);
    if (isOtherFile) {
      warn("The values are the same, but an attached file differs");
    }
    if (flags.json) {
      printJson(
        flags.stat
          ? byColumn(changes).map(([path, some]) => ({
            path,
            ...countsJson(some),
          }))
          : changes.map(changeJson),
      );
    } else {
      if (flags.stat || (out === undefined && html === undefined)) {
        if (applied) noteKeyNames(applied);
        printLines(
          flags.stat ? statTable(byColumn(changes)) : diffTable(changes),
        );
      }
      if (!flags.git) say(tally(changes) + leftOutNote(narrower));
      const isAcrossFormats =
        decodedFileOf(a)?.codec !== decodedFileOf(b)?.codec;
      const retyped = changes.filter(({ kind }) => kind === "retyped");
      if (
        isAcrossFormats && !ignoreTypes && a.type === b.type &&
        retyped.length * 2 > changes.length
      ) {
        say("To compare only the values, add --ignore-types");
      }
    }
    const differs = changes.length > 0 || isOtherFile || isReannotated;
    return flags.exitCode && differs ? 1 : 0;
  },
} satisfies Command<DiffFlags>;
