// What set, add and remove share, and patch with -m: read, edit, check, and write or commit.
import type { EditOptions, Source } from "../fill/edits/shared.ts";
import { decode, decodedFileOf, isPristine } from "../io/coding.ts";
import { checkDefaultsEdit, isDefaults } from "../model/defaults_file.ts";
import { asSaved } from "../plugin/run_codec.ts";
import { later } from "../startup/later.ts";
import {
  doubtsOfPath,
  type Param,
  parsePath,
  SCALAR_TYPES,
  type ScalarType,
} from "../tree/mod.ts";
import { enforceRulesOnAll } from "../validate/enforce.ts";
import { issueText } from "../validate/issue.ts";
import { type Flag, UsageError, type Writes } from "./command.ts";
import { flagsForOneOfTwo } from "./commands/convert/file.ts";
import { BASE, INPUT_FLAGS, type SharedFlags } from "./flags/shared.ts";
import {
  codecOf,
  commitNamed,
  nearHistoryHint,
  readTree,
  shownName,
} from "./input.ts";
import { isSavedAsPatch, saveEdit } from "./output.ts";
import { readRules, RULES } from "./rules.ts";
import { STREAM } from "./streams.ts";
import { say, warn } from "./print/terminal.ts";

const loadCommitEdit = later<typeof import("./commit_edit.ts")>(
  "cli/commit_edit",
);
const loadDiff = later<typeof import("../diff/public.ts")>("diff/public");

/** The values of the flags below. */
export interface EditFlags extends SharedFlags {
  out?: string;
  message?: string;
  base?: string;
  rules?: string;
  from?: string;
  type?: ScalarType;
}

export const MESSAGE: Flag = {
  spec: "-m, --message <text>",
  help: "for a database: commit the edit on top of the latest commit",
};

/** The flags of every command that edits at a path. */
export const EDIT_FLAGS: readonly Flag[] = [
  {
    spec: "-o, --out <file>",
    help: "write a file or a patch here, and leave the input as it is",
  },
  MESSAGE,
  BASE,
  RULES,
  ...INPUT_FLAGS,
];

export const FROM: Flag = {
  spec: "--from <file>",
  help: "take the new value from a file, such as a table",
  role: "the file that --from names",
};

export const TYPE: Flag = {
  spec: "--type <type>",
  help: "give the value this type",
  choices: SCALAR_TYPES,
};

/** How the values on a command line are read. */
export const TEXT_OPTIONS: EditOptions = {
  readJson: (text) => decode(text, { format: "json", file: "the value" }),
  onWarning: warn,
};

/** What an edit of the first argument writes. `sets` is the path that it replaces. */
export function editWrites(
  [file]: string[],
  { out, message }: EditFlags,
  sets?: string,
): Writes {
  if (message !== undefined) return { histories: [file] };
  return {
    // A commit is refused later, with its own advice.
    outputs: [out ?? (commitNamed(file) ? undefined : file)],
    edited: out === undefined ? file : undefined,
    edit: { sets },
  };
}

/** Reads the file of `--from`, if there is one. */
export async function readSource(
  flags: EditFlags,
): Promise<Source | undefined> {
  const { from } = flags;
  if (from === undefined) return undefined;
  const tree = await readTree(from, {
    ...flagsForOneOfTwo(from, flags),
    format: undefined,
  });
  return { tree, name: shownName(from) };
}

type Rules = Awaited<ReturnType<typeof readRules>>;

/** Enforces the rules on an edit as it will load once it is saved to `file`. */
export async function enforceOnSave(
  before: Param,
  edited: Param,
  file: string,
  rules: NonNullable<Rules>,
): Promise<void> {
  const { codec, restore } = decodedFileOf(edited) ?? {};
  const keepsFormat = isSavedAsPatch(edited, file) ||
    (codecOf(file) ?? codec) === codec;
  // A commit's tree needs its file's layout back, for the lines to be that file's.
  const tree = keepsFormat
    ? await asSaved(await restore?.(edited) ?? edited, file)
    : edited;
  enforceRulesOnAll([{ tree, file, defaults: before }], rules, warn);
}

async function check(
  before: Param,
  tree: Param,
  file: string,
  rules: Rules,
): Promise<void> {
  if (rules) await enforceOnSave(before, tree, file, rules);
  for (const issue of await checkDefaultsEdit(before, tree)) {
    warn(issueText(issue));
  }
}

class Unchanged extends Error {}

/**
 * Commits the tree that `edit` makes of a database's latest one, and gives `DB@ID`.
 * If that is the same tree, it says so and gives nothing.
 */
export async function editDatabase(
  database: string,
  flags: EditFlags,
  edit: (root: Param) => Param | Promise<Param>,
): Promise<string | undefined> {
  const name = shownName(database);
  if (!commitNamed(database)) {
    throw new UsageError(
      `Cannot use -m with ${name}: it is no database` +
        (await nearHistoryHint(database) ||
          '. Leave -m out to edit a file, or start a history with "paramkit commit"'),
    );
  }
  if (flags.out !== undefined || flags.base !== undefined) {
    throw new UsageError(
      `Cannot use -m with -o or --base: it commits to ${name}`,
    );
  }
  const rules = await readRules(flags.rules);
  const [{ commitEdit }, { diff }] = [await loadCommitEdit(), await loadDiff()];
  try {
    return await commitEdit(database, flags.message!, async (root) => {
      const before = root.clone();
      const tree = await edit(root);
      await check(before, tree, decodedFileOf(root)?.file ?? name, rules);
      if (diff(before, tree, { ordered: true }).length > 0) return tree;
      throw new Unchanged();
    });
  } catch (error) {
    if (!(error instanceof Unchanged)) throw error;
    say(`Nothing changed, so ${name} has no new commit`);
  }
}

/** Says what an edit did, given where it went. */
type Report = (where: string) => string;

/** Makes an edit at a path of a file or a database. With -m, `edit` may be called again. */
export async function editAt(
  file: string,
  path: string,
  flags: EditFlags,
  edit: (root: Param) => Report | Promise<Report>,
): Promise<void> {
  const steps = parsePath(path);
  const editWithCare = (root: Param) => {
    for (const doubt of doubtsOfPath(root, steps)) warn(doubt);
    return edit(root);
  };
  let report: Report;
  if (flags.message !== undefined) {
    const commit = await editDatabase(file, flags, async (root) => {
      report = await editWithCare(root);
      return root;
    });
    if (commit) say(report!(commit));
    return;
  }
  if (flags.out === undefined && commitNamed(file)) {
    throw new UsageError(
      `Cannot edit ${shownName(file)}: a commit never changes. ` +
        `Name a file to write with -o, or commit on top of the latest with -m TEXT`,
    );
  }
  const out = flags.out ?? file;
  const rules = await readRules(flags.rules);
  const root = await readTree(
    file,
    flags.from === undefined ? flags : flagsForOneOfTwo(file, flags),
    flags.base,
  );
  const isCompared = rules || isSavedAsPatch(root, out) || isDefaults(root);
  const before = isCompared ? root.clone() : root;
  report = await editWithCare(root);
  await check(before, root, out, rules);
  if (flags.out !== undefined || out === STREAM || !isPristine(root)) {
    const format = flags.out ? undefined : flags.format;
    const names = steps.flatMap((step) =>
      step.kind === "key" && typeof step.key === "string" ? [step.key] : []
    );
    await saveEdit(before, root, out, { format }, names);
  }
  say(report(out));
}
