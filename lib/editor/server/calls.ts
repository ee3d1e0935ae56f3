// Answers each call of the protocol.
import { type Conflict, diff } from "../../diff/public.ts";
import { brief } from "../../diff/summary.ts";
import type { Session } from "../../history/session.ts";
import { pointsOf } from "../../history/series.ts";
import { decodedFileOf, encode } from "../../io/coding.ts";
import { historyHtml } from "../../pages/history.ts";
import {
  describe,
  fileOf,
  Misfit,
  ParamError,
  printWarning,
} from "../../tree/mod.ts";
import type { Calls, Input, Output, Status } from "../protocol.ts";
import type { Document } from "./document/document.ts";
import { unitChanges } from "./document/units.ts";
import { recordWarnings } from "./document/warnings.ts";
import { copyCells } from "./edits/clipboard.ts";
import { stepFor } from "./edits/steps.ts";
import { readTyped } from "./edits/values.ts";
import { exportEdits, patchExtensions } from "./export/export.ts";
import { carry } from "./views/carry.ts";
import { guidanceFor } from "./views/guidance.ts";
import { firstView } from "./views/layout.ts";
import type { Scenes } from "./views/scene.ts";
import { locate, search } from "./views/search.ts";
import { detailOf, firstCell, listChanges, sheetOf } from "./views/sheet.ts";
import type { Workspace } from "./workspace.ts";

type Handlers = {
  [K in Exclude<keyof Calls, "workspace">]: (
    input: Input<K>,
  ) => Output<K> | Promise<Output<K>>;
};

const MOST_PROBLEMS = 100;
const WRITING_CALLS = ["edit", "undo", "redo", "save", "resolve"];

function sessionOf({ source }: Document): Session {
  if (source.session) return source.session;
  throw new ParamError("It is not a history", { file: source.name });
}

function conflictLine({ path, base, sides }: Conflict): Status["conflicts"][0] {
  const [theirs, mine] = [0, 1].map((number) => {
    const side = sides.find(({ side }) => side === number);
    if (side?.movedTo !== undefined) return `position ${side.movedTo}`;
    return side?.value ? brief(side.value) : side ? "removed" : "unchanged";
  });
  return { path, base: base ? brief(base) : "absent", mine, theirs };
}

/** Makes an error name the patch that is being edited, and not its base file. */
function inEditedFile(error: unknown, { base, source }: Document): unknown {
  const isOfBase = error instanceof ParamError && !source.session &&
    error.file !== undefined && error.file === fileOf(base);
  return isOfBase ? new ParamError(error.reason, { file: source.name }) : error;
}

function handlersFor(scenes: Scenes, workspace: Workspace): Handlers {
  const { document } = scenes;
  const rules = document.rules?.tree;
  return {
    async status({ follow }) {
      if (follow) await document.follow();
      const problems = (await scenes.problems()).all;
      return {
        name: document.source.name,
        revision: document.revision,
        changeCount: document.changes.length,
        canUndo: document.canUndo,
        canRedo: document.canRedo,
        problems: problems.slice(0, MOST_PROBLEMS),
        problemCount: problems.length,
        conflicts: document.conflicting?.conflicts.map(conflictLine) ?? [],
        readError: document.readError,
        head: document.head,
        patches: patchExtensions(document),
      };
    },
    firstView: () => firstView(document.tree),
    async sheet({ view, range, selected }) {
      const carried = selected && await carry(scenes, view, selected);
      const scene = await scenes.of(carried?.view ?? view);
      return { ...sheetOf(scene, range), carried };
    },
    detail: async ({ view, range }) =>
      detailOf(await scenes.of(view), range, rules),
    async hint({ view, range, text }) {
      const node = firstCell(await scenes.of(view), range);
      if (!node) return { completions: [] };
      const { choices } = guidanceFor(node, rules);
      const isWhole = choices.includes(text);
      const completions = choices.length === 0 && node.type === "hash"
        ? workspace.completeLabel(text)
        : choices.filter((choice) => isWhole || choice.includes(text));
      const read = node.type !== "null" && readTyped(node, text);
      const misfit = read instanceof Misfit ? read.reason : undefined;
      return { completions, misfit };
    },
    search: async ({ view, query }) =>
      search((await scenes.of(view)).tree, query),
    locate: ({ view, address }) => locate(scenes, view, address),
    copy: async ({ view, range }) => copyCells(await scenes.of(view), range),
    async edit({ layout, range, action }) {
      const scene = await scenes.forEdit(layout);
      const warnings: string[] = [];
      try {
        return await recordWarnings(warnings, async () => {
          const step = await stepFor(action, scene, range);
          if (step) document.edit({ ...step, warnings });
          return { revision: document.revision, moves: step?.moves ?? [] };
        });
      } catch (error) {
        throw inEditedFile(error, document);
      }
    },
    undo: () => document.undo(),
    redo: () => document.redo(),
    async review() {
      await document.follow();
      const { tree, source } = document;
      // A trial encoding shows the format's warnings and errors before the save.
      const file = !source.session && decodedFileOf(tree)?.file;
      if (file) await encode(tree, { file });
      for (const text of unitChanges(document.changes).remarks) {
        printWarning(text);
      }
      return listChanges(document.changes);
    },
    save: ({ message }) => document.save(message),
    resolve: ({ keep }) => document.follow(keep),
    async export({ as }) {
      const { name, bytes } = await exportEdits(document, as);
      return { name, base64: bytes.toBase64() };
    },
    async commits({ count }) {
      const session = sessionOf(document);
      const latest = (await session.list(-count)).reverse()
        .map(({ id, message, timestamp }) => ({
          id,
          message,
          time: timestamp.toString(),
        }));
      return { count: await session.count(), latest };
    },
    async compare({ from, to }) {
      const session = sessionOf(document);
      return listChanges(
        diff(await session.load(from), await session.load(to)),
      );
    },
  };
}

/** Runs the call that has this name, and gives its result. */
export async function answer(
  workspace: Workspace,
  name: string,
  input: { file: string },
): Promise<unknown> {
  if (name === "workspace") return workspace.listing;
  if (workspace.options.readOnly && WRITING_CALLS.includes(name)) {
    throw new ParamError("Cannot edit: the editor was opened with --read-only");
  }
  const handlers = handlersFor(await workspace.open(input.file), workspace);
  if (!Object.hasOwn(handlers, name)) {
    throw new ParamError(
      `Cannot answer ${describe(name)}: there is no such call`,
    );
  }
  return await handlers[name as keyof Handlers](input as never);
}

/** The page of `paramkit log --html` for a path. It needs no script or library. */
export async function plotPage(
  workspace: Workspace,
  file: string,
  path: string,
): Promise<string> {
  const { history } = sessionOf((await workspace.open(file)).document);
  const points = await pointsOf(history, path, [0, await history.count()]);
  return historyHtml(history.name, path, points, true);
}
