import { writeFile } from "../../../sandbox/public.ts";
import { factsOf, fullPath, paths } from "../../../sandbox/paths.ts";
import { FileError, suggest } from "../../../tree/mod.ts";
import { type Command, UsageError } from "../../command.ts";
import { say } from "../../terminal.ts";
import { modTemplate } from "./mod_template.ts";
import { pluginTemplate } from "./plugin_template.ts";
import { tooling } from "./template.ts";

const TEMPLATES = { mod: modTemplate, plugin: pluginTemplate };

export default {
  summary: "Start a mod or a plugin, with a test and editor types",
  args: {
    "<kind>": "mod or plugin",
    "<folder>": "where to put it; no file there is overwritten",
  },
  flags: [],
  examples: ["paramkit init mod floaty", "paramkit init plugin kv"],
  writes: () => ({}),
  async run([kind, folder]) {
    if (kind !== "mod" && kind !== "plugin") {
      throw new UsageError(
        `Cannot start a "${kind}": expected mod or plugin` +
          suggest(kind, ["mod", "plugin"]),
      );
    }
    const template = TEMPLATES[kind](paths.name(fullPath(folder)));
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
} satisfies Command;
