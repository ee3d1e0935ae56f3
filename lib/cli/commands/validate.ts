import { realPath } from "../../io/files.ts";
import { findLabelFile } from "../../io/labels.ts";
import { checkDefaults } from "../../model/check_defaults.ts";
import { isDefaults } from "../../model/defaults_file.ts";
import { Parameters } from "../../model/parameters.ts";
import { later } from "../../startup/later.ts";
import {
  FormatError,
  type Key,
  type Param,
  ParamError,
} from "../../tree/mod.ts";
import { type Issue, toReport } from "../../validate/issue.ts";
import type { Command } from "../command.ts";
import {
  filesMeant,
  isFolder,
  join,
  notePassedOver,
  Progress,
  walkFolder,
} from "../folder.ts";
import {
  commitNamed,
  isTableFile,
  readOptions,
  readTree,
  shownName,
} from "../input.ts";
import { printJson } from "../print/json_output.ts";
import {
  MODEL_FLAGS,
  type ModelFlags,
  modelOptions,
  readAdjustment,
  tell,
} from "../flags/model.ts";
import { readChecker, RULES } from "../rules.ts";
import { INPUT_FLAGS, JSON_OUTPUT } from "../flags/shared.ts";
import { counted, print, shownWarnings, warn } from "../print/terminal.ts";

const loadMods = later<typeof import("../mods/validate.ts")>(
  "cli/mods/validate",
);

interface ValidateFlags extends ModelFlags {
  base?: string;
  rules?: string;
  defaults?: string;
  allFormats?: boolean;
}

function toIssue(error: Error, given?: string): Issue {
  if (!(error instanceof ParamError)) throw error;
  const { file = given, line, column, offset, reason: message } = error;
  return { file, line, column, offset, level: "error", message };
}

/** What `placed` puts after a file's name. */
const PLACE = /^(?::(\d+)(?::(\d+))?|: byte (\d+))?: /;

/** A printed warning as an issue. It is about the first file unless it names another. */
function warningIssue(text: string, files: (string | undefined)[]): Issue {
  for (const file of files) {
    const place = file && text.startsWith(file) &&
      PLACE.exec(text.slice(file.length));
    if (!place) continue;
    const [line, column, offset] = place.slice(1)
      .map((part) => part ? Number(part) : undefined);
    const message = text.slice(file.length + place[0].length);
    return { file, line, column, offset, level: "warn", message };
  }
  return { file: files[0], level: "warn", message: text };
}

function defined(issue: Issue): object {
  const parts = Object.entries(issue);
  return Object.fromEntries(parts.filter(([, part]) => part !== undefined));
}

/**
 * The files to check. Those that flags name are left out of a folder's, and so are
 * tables if only adjustments are wanted.
 */
function filesOf(
  args: string[],
  flags: ValidateFlags,
  more: readonly string[] = [],
) {
  const { rules, defaults, rates, schema } = flags;
  const aids = [rules, defaults, rates, schema, ...more].flatMap((file) =>
    file === undefined ? [] : realPath(file)
  );
  const errors: Error[] = [];
  const names = args.flatMap((arg) => {
    if (!isFolder(arg)) return arg;
    const found = walkFolder(arg);
    errors.push(...found.errors);
    const skipsTables = defaults !== undefined && rules === undefined;
    return found.names.filter((name) => !(skipsTables && isTableFile(name)))
      .map((name) => join(arg, name));
  });
  const isAid = (name: string): boolean =>
    aids.length > 0 && !args.includes(name) && aids.includes(realPath(name));
  const all = names.filter((name) => !isAid(name));
  const meant = new Set([
    ...args,
    ...flags.allFormats ? all : filesMeant(all, flags.format),
  ]);
  return {
    names: all.filter((name) => meant.has(name)),
    passedOver: all.filter((name) => !meant.has(name)),
    errors,
  };
}

/** Whether a tree is a table, and not an adjustment that was put in a list by mistake. */
function isResultTable(tree: Param, file: string, params: Parameters): boolean {
  if (tree.type !== "list") return false;
  const isAdjustment = (row: Param): boolean =>
    row.type === "struct" && row.keys().every((key) => names.has(`${key}`));
  const names = new Set(params.keys());
  return isTableFile(file) || ![...tree].some(isAdjustment);
}

/** For `DB@ID`, the tree of the commit before it. For the first commit, its own tree. */
async function commitBefore(arg: string, tree: Param, flags: ValidateFlags) {
  const commit = commitNamed(arg);
  if (!commit) return undefined;
  const { previousTree } = await import("../../history/previous_tree.ts");
  const { location, id } = commit;
  try {
    return await previousTree(location, id, readOptions(flags)) ?? tree;
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    warn(
      `${
        shownName(arg)
      }: It is not compared with the commit before. ${error.message}`,
    );
  }
}

/** A tree's problems as an adjustment to some defaults. */
function checkAdjustment(tree: Param, params: Parameters): Issue[] {
  const { errors, warnings } = params.validate(tree, { raiseErrors: false });
  return [...errors, ...warnings];
}

/** A file that was read, and the keys at its top. */
interface Read {
  file: string;
  keys: Key[];
}

/**
 * The warning for files that were only read, if they seem meant as adjustments:
 * a flag for those is given, or they set parameters of defaults that are named too.
 */
function forgottenDefaults(
  unchecked: Read[],
  model: Read | undefined,
  { dialect, extend, rates }: ValidateFlags,
): Issue[] {
  const names = new Set(model?.keys);
  return unchecked.filter(({ keys }) =>
    (dialect ?? extend ?? rates) !== undefined ||
    keys.some((key) => names.has(key))
  ).map(({ file }) => ({
    file,
    level: "warn",
    message: "It was not checked against any defaults. To check it as an " +
      `adjustment, add --defaults ${model?.file ?? "FILE"}`,
  }));
}

export default {
  summary: "Check files against rules, or against their own validators",
  details:
    "Every file must be readable, and pass the rules if there are any. A ParamTools " +
    "defaults file must also pass its own validators. With --defaults naming such a " +
    "file, each other file is checked as an adjustment to it.",
  args: { "<file...>": "parameter files, folders of them, or DB@ID" },
  flags: [
    RULES,
    {
      spec: "--base <game>",
      help: "check mods or patches as laid over this folder or file",
      role: "the base",
    },
    {
      spec: "--defaults <file>",
      help:
        "what the files adjust, or the earlier file or history that rules compare with",
      role: "the defaults",
    },
    {
      spec: "--all-formats",
      help: "in a folder, also check YAML, TOML, workbooks and the like",
    },
    ...MODEL_FLAGS,
    JSON_OUTPUT,
    ...INPUT_FLAGS,
  ],
  examples: [
    "paramkit validate mods --rules rules.json",
    "paramkit validate mods/heavy --base game",
    "paramkit validate defaults.json",
    "paramkit validate reforms --defaults policy_current_law.json --dialect taxcalc --rates growfactors.csv",
  ],
  async run(args, flags) {
    const rules = await readChecker(flags.rules);
    const options = await modelOptions(flags);
    const defaults = flags.defaults === undefined
      ? undefined
      : await readTree(flags.defaults, flags);
    const params = defaults && (isDefaults(defaults) || !rules)
      ? new Parameters(defaults, options)
      : undefined;
    const mods = flags.base === undefined ? undefined : await loadMods();
    const patched = await mods?.subjectsOver(flags.base!, args, flags);
    const { names, passedOver, errors: unread } = patched
      ? { names: patched.map(({ file }) => file), passedOver: [], errors: [] }
      : filesOf(args, flags, rules?.files);
    const found: Issue[][] = [];
    const aids = [
      flags.rules,
      flags.defaults,
      flags.rates,
      flags.schema,
      ...flags.labels ?? [findLabelFile()],
    ];
    let taken = 0;
    /** Adds some issues, and the warnings that have been shown since the last. */
    const add = (issues: Issue[], file?: string): void => {
      const shown = shownWarnings.slice(taken);
      found.push(
        shown.map((text) => warningIssue(text, [file, ...aids])),
        issues,
      );
      if (!flags.json) tell(issues);
      taken = shownWarnings.length;
    };
    add(unread.map((error) => toIssue(error)));
    // Defaults that are also among the files are checked with those.
    if (params && !args.includes(flags.defaults!)) {
      add([...params.report.warnings]);
    }
    if (names.length === 0) {
      const message = "Cannot find a parameter file to check";
      add([{ file: args.join(", "), level: "error", message }]);
    }

    const unchecked: Read[] = [];
    /** The first of the arguments that is a defaults file. */
    let model: Read | undefined;
    let usesSchema = params !== undefined;
    using progress = new Progress(names.length);
    for (const [at, arg] of names.entries()) {
      progress.step(arg);
      const file = shownName(arg);
      let issues: Issue[] = [];
      try {
        const tree =
          await (patched?.[at].read() ?? readAdjustment(arg, flags, params));
        const isModel = isDefaults(tree, !rules);
        usesSchema ||= isModel;
        const earlier = defaults ??
          (rules || isModel
            ? await (patched?.[at].original?.() ??
              commitBefore(arg, tree, flags))
            : undefined);
        issues = rules?.check(tree, { file, defaults: earlier }) ?? [];
        const more = isModel
          ? checkDefaults(tree, options, earlier)
          : params && !args.includes(arg) && isResultTable(tree, arg, params)
          ? []
          : params && checkAdjustment(tree, params);
        const read = { file, keys: tree.type === "struct" ? tree.keys() : [] };
        if (isModel && args.includes(arg)) model ??= read;
        if (!more && !rules && !patched) unchecked.push(read);
        issues = issues.concat(more ?? []);
        if (patched?.[at].isPatched) {
          issues = issues.map((one) => mods!.inPatch(one, tree));
        }
      } catch (error) {
        issues.push(toIssue(error as Error, file));
      }
      if (issues.length > 0) progress.clear();
      add(
        issues.map((issue) => ({ ...issue, file: issue.file ?? file })),
        file,
      );
    }
    progress.clear();
    add(rules?.unmatched() ?? []);
    add(forgottenDefaults(unchecked, model, flags));
    if (flags.schema !== undefined && !usesSchema) {
      const message = "It was not used, as --schema is only for a ParamTools " +
        "defaults file. Give a JSON Schema to --rules";
      add([{ file: flags.schema, level: "warn", message }]);
    }

    const { errors, warnings } = toReport(found.flat());
    const ok = errors.length === 0 && !(flags.strict && warnings.length > 0);
    if (flags.json) {
      printJson({
        ok,
        files: names.length,
        ...passedOver.length > 0 && { passedOver },
        errors: errors.map(defined),
        warnings: warnings.map(defined),
      });
    } else {
      notePassedOver(passedOver, "To check them too, add --all-formats");
      const problems = [
        counted(errors.length, "error"),
        counted(warnings.length, "warning"),
      ].join(", ");
      const unruled = counted(unchecked.length, "file");
      const rest = unchecked.length > 0
        ? `. With no --rules or --defaults, ${unruled} could only be read`
        : "";
      print(`Checked ${counted(names.length, "file")}: ${problems}${rest}`);
    }
    return ok ? 0 : 1;
  },
} satisfies Command<ValidateFlags>;
