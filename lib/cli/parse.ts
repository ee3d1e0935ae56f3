// deno-lint-ignore-file no-import-prefix -- must resolve without a deno.json
import {
  Command as Program,
  CommanderError,
  Option,
} from "npm:commander@15.1.0";
import type { Command } from "./command.ts";
import { allCommands } from "./commands.ts";
import { type Call, isDashedValue } from "../startup/quick_parse.ts";
import { print, say } from "./print/terminal.ts";

/** The version in deno.json, which a packed paramkit does not carry. */
const VERSION = "0.1.0";

/** Goes before a value that commander would take for a flag. No argument has it. */
const MASK = "\0";

function unmasked<T>(value: T): T {
  if (Array.isArray(value)) return value.map(unmasked) as T;
  return typeof value === "string" ? value.replaceAll(MASK, "") as T : value;
}

function define(
  program: Program,
  name: string,
  command: Command<never>,
): Program {
  const { summary, details, examples } = command;
  const defined = program.command(name).summary(summary)
    .description(details ? `${summary}.\n\n${details}` : `${summary}.`)
    .passThroughOptions(command.passThrough ?? false)
    .showHelpAfterError(`Run "paramkit ${name} --help" for help.`)
    .addHelpText("after", ["\nExamples:", ...examples].join("\n  "));
  for (const [spec, help] of Object.entries(command.args)) {
    defined.argument(spec, help);
  }
  for (const flag of command.flags) {
    const option = new Option(flag.spec, flag.help).makeOptionMandatory(
      flag.required ?? false,
    );
    if (flag.choices) option.choices(flag.choices);
    if (flag.repeats) {
      option.argParser((value, old: string[] = []) => [...old, value]);
    }
    defined.addOption(option);
  }
  return defined;
}

/** Parses any command line. After help or a usage error it gives the exit code. */
export async function parseFully(
  words: string[],
): Promise<(Call & { command: Command<never> }) | number> {
  const program = new Program("paramkit")
    .description("Script, validate, compare and commit parameter files.")
    .version(VERSION)
    .enablePositionalOptions()
    .exitOverride()
    .showHelpAfterError('Run "paramkit --help" for help.')
    .configureOutput({
      writeOut: (text) => print(text.replace(/\n$/, "")),
      writeErr: (text) => say(unmasked(text).replace(/\n$/, "")),
    });
  let call: Call & { command: Command<never> };
  for (const [name, command] of await allCommands()) {
    const defined = define(program, name, command);
    defined.action(() => {
      const flags = Object.entries(defined.opts()).map(unmasked);
      call = {
        command,
        args: unmasked(defined.args),
        flags: Object.fromEntries(flags),
      };
    });
  }
  try {
    const masked = words.map((word) =>
      isDashedValue(word) ? MASK + word : word
    );
    program.parse(masked, { from: "user" });
    return call!;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    throw error;
  }
}
