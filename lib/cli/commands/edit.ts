import type { Storage } from "../../editor/server/options.ts";
import type { Editor } from "../../editor/server/server.ts";
import { files, setFiles } from "../../io/files.ts";
import { findLabelFile } from "../../io/labels.ts";
import { layerOf, load, save } from "../../io/load_save.ts";
import { isPatchName } from "../../plugin/patch/names.ts";
import { later } from "../../startup/later.ts";
import { type Command, type Flags, UsageError } from "../command.ts";
import {
  BASE,
  INPUT_FLAGS,
  type SharedFlags,
  STRICT,
} from "../flags/shared.ts";
import { isFolder, walkFolder } from "../folder.ts";
import { commitNamed, readOptions } from "../input.ts";
import { saveEdit } from "../output.ts";
import { readRules, RULES } from "../rules.ts";
import { catchSignals, exitCodeOf } from "../signals.ts";
import { print, say, warn } from "../print/terminal.ts";
import { Outputs } from "../writes.ts";

const loadServer = later<typeof import("../../editor/server/server.ts")>(
  "editor/server/server",
);

interface EditFlags extends SharedFlags {
  open?: boolean;
  port?: string;
  readOnly?: boolean;
  strict?: boolean;
  rules?: string;
  base?: string;
}

/** Reads and writes as `set` does. Each save gets the checks of a whole command. */
function storageFor(flags: EditFlags, isInFolder: boolean): Storage {
  return {
    load(file) {
      // In a folder, only the patches are laid over the base.
      const base = !isInFolder || isPatchName(file) ? flags.base : undefined;
      return load(file, { ...readOptions(flags, file), base });
    },
    async save(base, edited, file, lastCheck) {
      await using outputs = new Outputs(
        { ...edit, writes: () => ({ outputs: [file], edited: file }) },
        { args: [file], flags: flags as Flags },
      );
      const before = files();
      setFiles({ ...before, write: (...args) => outputs.write(...args) });
      try {
        const options = { format: flags.format };
        if (layerOf(edited)) await save(edited, file, options);
        else await saveEdit(base, edited, file, options);
      } finally {
        setFiles(before);
      }
      lastCheck();
      outputs.finish();
    },
  };
}

function openBrowser(url: string): void {
  const [program, ...args] = Deno.build.os === "windows"
    ? ["rundll32", "url.dll,FileProtocolHandler", url]
    : [Deno.build.os === "darwin" ? "open" : "xdg-open", url];
  const quiet = { stdin: "null", stdout: "null", stderr: "null" } as const;
  try {
    new Deno.Command(program, { args, ...quiet }).spawn().unref();
  } catch {
    say("Cannot start a browser, so open that address in one.");
  }
}

/**
 * Waits for a signal, and gives its exit code. With unsaved edits it takes Ctrl-C
 * twice, with no further edit in between.
 */
async function untilStopped(editor: Editor): Promise<number> {
  const { promise, resolve } = Promise.withResolvers<number>();
  let warnedAt: number | undefined;
  using _signals = catchSignals((signal) => {
    const names = editor.unsaved().join(", ");
    if (signal !== "SIGINT" || !names || editor.revision() === warnedAt) {
      return resolve(exitCodeOf(signal));
    }
    warnedAt = editor.revision();
    say(
      `There are unsaved edits in ${names}. Press Ctrl-C again to drop them.`,
    );
  });
  return await promise;
}

const edit: Command<EditFlags> = {
  summary: "Edit a file, a folder or a history in the browser",
  details: "It prints the editor's address, and serves it only to this " +
    "computer until you press Ctrl-C.",
  args: { "<target>": "a parameter file, a folder of them, or a database" },
  flags: [
    { spec: "--no-open", help: "only print the address" },
    { spec: "--port <number>", help: "the port (default: any that is free)" },
    { spec: "--read-only", help: "look, but change nothing" },
    RULES,
    BASE,
    ...INPUT_FLAGS,
    STRICT,
  ],
  examples: [
    "paramkit edit fighter_param.prc --labels ParamLabels.csv",
    "paramkit edit my_mod --base game_files --rules rules.json",
    "paramkit edit lab.db",
  ],
  async run([target], flags) {
    const { port = "0", readOnly, strict } = flags;
    if (!/^\d+$/.test(port) || Number(port) > 65_535) {
      throw new UsageError(`Cannot read --port ${port}: expected 0 to 65535`);
    }
    if (target === "-" || commitNamed(target)?.id !== undefined) {
      throw new UsageError(
        "Cannot edit a stream or DB@ID: name a file, a folder or a database",
      );
    }
    if (flags.base !== undefined && commitNamed(target)) {
      throw new UsageError(
        "Cannot use --base with a history: it is for patches",
      );
    }
    const found = isFolder(target) ? walkFolder(target) : undefined;
    for (const { message } of found?.errors ?? []) warn(message);
    const checker = await readRules(flags.rules);
    await using editor = await (await loadServer()).startEditor({
      target,
      files: found?.names,
      storage: storageFor(flags, found !== undefined),
      port: Number(port),
      readOnly,
      strict,
      rules: checker &&
        { checker, tree: await load(flags.rules!, { onWarning() {} }) },
      labels: flags.labels ?? [findLabelFile() ?? []].flat(),
    });
    const stopped = untilStopped(editor);
    print(editor.url);
    say("Press Ctrl-C to stop the editor.");
    if (flags.open !== false) openBrowser(editor.url);
    return await stopped;
  },
};

export default edit;
