import { encode } from "../../../io/coding.ts";
import { asOneLabelFile, findLabelFile } from "../../../io/labels.ts";
import { writeFile } from "../../../sandbox/public.ts";
import { factsOf, fullPath, paths } from "../../../sandbox/paths.ts";
import { FileError, hasLabels, suggest } from "../../../tree/mod.ts";
import { type Command, UsageError } from "../../command.ts";
import { LABELS, PLUGIN, type SharedFlags } from "../../flags/shared.ts";
import { commitNamed, readTree } from "../../input.ts";
import { STREAM } from "../../streams.ts";
import { say } from "../../print/terminal.ts";
import { modTemplate, type Subject } from "./mod_template.ts";
import { pluginTemplate } from "./plugin_template.ts";
import { tooling } from "./template.ts";

interface InitFlags extends SharedFlags {
  for?: string;
}

/** A file as it is, or a commit as typed JSON. */
async function subjectOf(file: string, flags: InitFlags): Promise<Subject> {
  const [root, name] = [await readTree(file, flags), paths.name(file)];
  return commitNamed(file)
    ? {
      name: `${name.replace(/(?<=.)[.@].*/, "")}.param.json`,
      content: await encode(root, { format: "param-json" }),
      root,
    }
    : { name, content: await Deno.readFile(file), root };
}

export default {
  summary: "Start a mod or a plugin, with a test and editor types",
  args: {
    "<kind>": "mod or plugin",
    "<folder>": "where to put it; no file there is overwritten",
  },
  flags: [
    {
      spec: "--for <file>",
      help: "start a mod with a copy of this file, and its types",
    },
    LABELS,
    PLUGIN,
  ],
  examples: [
    "paramkit init mod floaty",
    "paramkit init mod heavy --for fighter_param.prc --labels ParamLabels.csv",
    "paramkit init plugin kv",
  ],
  writes: () => ({}),
  async run([kind, folder], flags) {
    if (kind !== "mod" && kind !== "plugin") {
      throw new UsageError(
        `Cannot start a "${kind}": expected mod or plugin` +
          suggest(kind, ["mod", "plugin"]),
      );
    }
    if (flags.for === STREAM || (flags.for !== undefined && kind !== "mod")) {
      throw new UsageError(
        "Cannot use --for: expected init mod FOLDER --for FILE",
      );
    }
    const name = paths.name(fullPath(folder));
    const subject = flags.for === undefined
      ? undefined
      : await subjectOf(flags.for, flags);
    const template = kind === "mod"
      ? modTemplate(name, subject)
      : pluginTemplate(name);
    // The labels are copied for `paramkit run`, so that a view's hashes match the types.
    const labels = subject && hasLabels() &&
      (flags.labels ?? [findLabelFile()!]);
    if (
      labels && subject.root.select("**").some(({ type }) => type === "hash")
    ) {
      template.files["ParamLabels.csv"] = asOneLabelFile(labels);
    }
    const files = { ...template.files, ...await tooling() };
    const pathOf = (name: string) => paths.resolve(fullPath(folder), name);
    const taken = Object.keys(files).filter((name) => factsOf(pathOf(name)));
    if (taken.length > 0) {
      throw new FileError(
        `Cannot start a ${kind} here: it would overwrite ${taken.join(", ")}`,
        { file: folder },
      );
    }
    for (const [name, text] of Object.entries(files)) {
      await writeFile(pathOf(name), text);
    }
    say(`Made ${Object.keys(files).join(", ")}`);
    say(
      `In ${folder}, try:\n  deno test${
        kind === "mod" ? " -A" : ""
      }\n  ${template.tryIt}`,
    );
  },
} satisfies Command<InitFlags>;
