// Brings the sides' comments into a merge. Each side's text is given the merged
// values, so that it differs from the merge only in comments and layout. Its lines
// with changed comments are then copied over, and the values are checked again.
import {
  asSaved,
  decodedFileOf,
  decodeWith,
  encodeWith,
} from "../../plugin/run_codec.ts";
import { newlineOf } from "../../text/decode.ts";
import { encodeText } from "../../text/encode.ts";
import {
  checkRoom,
  type Param,
  ParamError,
  placed,
  type WarningHandler,
} from "../../tree/mod.ts";
import { AnnotatedLikeness, warnOfSome } from "../../diff/annotations.ts";
import { diff } from "../../diff/diff.ts";
import { merge } from "../../diff/merge/merge.ts";
import { patch } from "../../diff/patch/patch.ts";
import { commentSpans } from "./find.ts";
import {
  changedComments,
  commentsOn,
  hunksOf,
  type Line,
  linesOf,
  without,
} from "./lines.ts";

/** How comments are merged. */
export interface CommentOptions {
  /** The output's name. */
  file: string;
  /** Which side's comment stays, where two want the same place. */
  prefer?: "first" | "last";
  /** Whether the output is a patch or in another format, and so takes none. */
  isConverted?: boolean;
  /** Receives a warning for each new comment that is left out. */
  onWarning: WarningHandler;
}

/** What one side did to the comments. One that it moved is in both sets. */
interface Edits {
  side: Param;
  added: Set<string>;
  removed: Set<string>;
  /** The comments that it has more often than the base, and less often. */
  gained: string[];
  dropped: string[];
}

/** The memory that comparing lines takes for each character, roughly. */
const LINE_BYTES = 16;
/** A comment has not moved if this many characters on each side of it are the same. */
const CONTEXT = 200;

const textOf = (tree: Param) => decodedFileOf(tree)?.text;

/** A commit's tree, as read from its file. */
async function fromFile(tree: Param): Promise<Param> {
  return await decodedFileOf(tree)?.restore?.(tree) ?? tree;
}

function read(tree: Param): Line[] {
  const { text, file } = decodedFileOf(tree) ?? {};
  if (text === undefined) return [];
  checkRoom(text.length * LINE_BYTES, file);
  return linesOf(tree, commentSpans(tree));
}

/** A text's comments, each with what surrounds it. This is quicker than its lines. */
function inContext(tree: Param): string {
  const text = textOf(tree);
  return text === undefined
    ? ""
    : commentSpans(tree).map(([start, end]) =>
      text.slice(Math.max(start - CONTEXT, 0), end + CONTEXT)
    ).join("\0");
}

function editsOf(base: Line[], side: Param): Edits {
  const [added, removed]: string[][] = [[], []];
  for (const hunk of hunksOf(base, read(side))) {
    const changed = changedComments(hunk);
    for (const comment of changed.added) added.push(comment);
    for (const comment of changed.removed) removed.push(comment);
  }
  return {
    side,
    added: new Set(added),
    removed: new Set(removed),
    gained: without(added, removed),
    dropped: without(removed, added),
  };
}

/** The text of `merged` with a side's edits, but none that drops a comment in `kept`. */
function carried(
  merged: Param,
  side: Param,
  { added, removed }: Edits,
  kept: ReadonlySet<string>,
): string {
  const newline = newlineOf(textOf(merged)!);
  const isNew = (comment: string) => added.has(comment);
  const isGone = (comment: string) => removed.has(comment);
  const lines = [...hunksOf(read(merged), read(side))].flatMap((hunk) => {
    const changed = changedComments(hunk);
    const old = hunk[0];
    if (!changed.added.some(isNew) && !changed.removed.some(isGone)) return old;
    const next = hunk[1].map((line) => ({
      ...line,
      text: line.text.replace(/\r?\n$|\r$/, newline),
    }));
    if ([...old, ...next].some(({ code }) => code)) {
      return changed.removed.some((one) => kept.has(one)) ? old : next;
    }
    // Where there are only comments, those of several sides fit.
    return [
      ...old.filter(({ comments }) => !comments.some(isGone)),
      ...next.filter(({ comments }) => comments.every(isNew)),
    ];
  });
  return lines.map(({ text }, at) =>
    at === lines.length - 1 || /[\r\n]$/.test(text) ? text : text + newline
  ).join("");
}

/** A copy of a side with the values and tags of `merged`. */
function withValuesOf(merged: Param, side: Param): Param {
  const quiet = { onWarning() {} };
  // A merge brings the tags, and a diff also tells 5 from 5.0.
  const tagged = merge(side, [merged], quiet).tree ?? side;
  return patch(tagged, diff(tagged, merged, quiet), quiet);
}

/** What some work gives, unless a format refuses it. */
async function attempt(work: () => Promise<Param>): Promise<Param | undefined> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof ParamError)) throw error;
  }
}

async function carryAll(
  tree: Param,
  base: Param,
  sides: readonly Param[],
  { file, prefer, isConverted, onWarning }: CommentOptions,
): Promise<Param> {
  const [old, ...versions] = await Promise.all([base, ...sides].map(fromFile));
  const before = inContext(old);
  // A side with no comments at all was most likely written by a program that drops them.
  const changed = versions.filter((side) =>
    ![before, ""].includes(inContext(side))
  );
  if (changed.length === 0) return tree;
  const baseLines = read(old);
  const all = changed.map((side) => editsOf(baseLines, side))
    .filter(({ added, removed }) => added.size + removed.size > 0);
  if (all.length === 0) return tree;
  if (prefer === "last") all.reverse();

  const staying = without(commentsOn(baseLines), all.flatMap((e) => e.dropped));
  const lostIn = (text: Param | undefined) => {
    const fresh = without(text ? commentsOn(read(text)) : [], staying);
    return all.flatMap(({ side, gained }) =>
      without(gained, fresh).map((comment) =>
        placed(`The merge has no place for the comment ${comment}`, {
          file: decodedFileOf(side)!.file,
        })
      )
    );
  };
  const start = await fromFile(tree);
  const plain = isConverted ? undefined : await asSaved(start, file);
  if (!plain || textOf(plain) === undefined) {
    warnOfSome(lostIn(undefined), onWarning);
    return tree;
  }

  const { codec, style, formatOptions } = decodedFileOf(plain)!;
  /** Reads a text as the output, if it has the merged values and tags. */
  const checked = async (text: string) => {
    const options = {
      onWarning() {},
      file,
      formatOptions,
      encoding: style!.encoding,
    };
    const found = await attempt(async () =>
      await decodeWith(codec, encodeText(text, style!, file), options)
    );
    return found && new AnnotatedLikeness(false).equal(plain, found)
      ? found
      : undefined;
  };
  let best = plain;
  let kept = new Set<string>();
  for (const edits of all) {
    const { side } = edits;
    const laid = await attempt(() => asSaved(withValuesOf(plain, side), file));
    if (!laid) continue;
    best = await checked(carried(best, laid, edits, kept)) ?? best;
    // Lines cannot be mixed with those of a side that has another layout.
    const lost = lostIn(best).length;
    if (lost > 0 && lostIn(laid).length < lost) {
      best = await checked(textOf(laid)!) ?? best;
    }
    kept = kept.union(edits.added);
  }
  warnOfSome(lostIn(best), onWarning);
  if (textOf(best) === textOf(plain)) return tree;
  // The result is saved as it was read, so the format gives its warnings here.
  await encodeWith(codec, start, { file, onWarning });
  return best;
}

/**
 * A merged tree with the comments that its sides added, edited, moved or removed.
 * It warns of each new comment that is left out, and never changes a value. The
 * sides must be whole files in the format of `tree`.
 */
export async function withComments(
  tree: Param,
  base: Param,
  sides: readonly Param[],
  options: CommentOptions,
): Promise<Param> {
  try {
    return sides.length > 0 ? await carryAll(tree, base, sides, options) : tree;
  } catch (error) {
    // The values may still be saved, as when only the comments need too much memory.
    if (!(error instanceof ParamError)) throw error;
    const { file, onWarning } = options;
    onWarning(
      placed(`The sides' comments are not merged. ${error.reason}`, { file }),
    );
    return tree;
  }
}
