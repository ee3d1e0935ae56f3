import { type Command, UsageError } from "../command.ts";
import { allCommands } from "../commands.ts";
import { namesOf } from "../../startup/quick_parse.ts";
import { printLines } from "../print/terminal.ts";

type Commands = [string, Command<never>][];

const flagsOf = (
  command: Command<never>,
): string[] => [...command.flags.flatMap(namesOf), "--help"];
const quoted = (text: string): string => `'${text.replaceAll("'", "")}'`;

const SHELLS: Record<string, (commands: Commands) => string[]> = {
  bash: (commands) => [
    "_paramkit() {",
    '  local words="" word="${COMP_WORDS[COMP_CWORD]}"',
    '  if [ "$COMP_CWORD" = 1 ]; then',
    `    words="${commands.map(([name]) => name).join(" ")}"`,
    '  elif [ "${word#-}" != "$word" ]; then',
    '    case "${COMP_WORDS[1]}" in',
    ...commands.map(([name, command]) =>
      `      ${name}) words="${flagsOf(command).join(" ")}" ;;`
    ),
    "    esac",
    "  fi",
    '  COMPREPLY=($(compgen -W "$words" -- "$word"))',
    "}",
    "complete -o default -F _paramkit paramkit",
  ],
  zsh: (commands) => [
    "_paramkit() {",
    `  if (( CURRENT == 2 )); then compadd -- ${
      commands.map(([name]) => name).join(" ")
    }`,
    "  elif [[ $PREFIX == -* ]]; then",
    "    case $words[2] in",
    ...commands.map(([name, command]) =>
      `      ${name}) compadd -- ${flagsOf(command).join(" ")} ;;`
    ),
    "    esac",
    "  else _files",
    "  fi",
    "}",
    "compdef _paramkit paramkit",
  ],
  fish: (commands) =>
    commands.flatMap(([name, { summary, flags }]) => [
      `complete -c paramkit -f -n __fish_use_subcommand -a ${name} -d ${
        quoted(summary)
      }`,
      ...flags.map((flag) =>
        `complete -c paramkit -n '__fish_seen_subcommand_from ${name}' ` +
        `-l ${namesOf(flag).at(-1)!.slice(2)} -d ${quoted(flag.help)}`
      ),
    ]),
  powershell: (commands) => [
    "Register-ArgumentCompleter -Native -CommandName paramkit -ScriptBlock {",
    "  param($word, $line)",
    "  $flags = [ordered]@{",
    ...commands.map(([name, command]) =>
      `    ${quoted(name)} = @(${flagsOf(command).map(quoted).join(", ")})`
    ),
    "  }",
    "  $command = [string]($line.CommandElements | Select-Object -Skip 1 -First 1)",
    "  $words = if ($command -eq $word) { $flags.Keys } elseif ($word -like '-*') { $flags[$command] }",
    "  $words | Where-Object { $_ -and $_.StartsWith($word) }",
    "}",
  ],
};

const KNOWN = Object.keys(SHELLS).join(", ");

export default {
  summary: "Print a script that completes commands and flags in a shell",
  args: { "<shell>": KNOWN },
  flags: [],
  examples: [
    "source <(paramkit completions bash)",
    "paramkit completions fish | source",
    "paramkit completions powershell | Out-String | Invoke-Expression",
  ],
  async run([shell]) {
    if (!Object.hasOwn(SHELLS, shell)) {
      throw new UsageError(
        `Cannot write completions for ${shell}: expected ${KNOWN}`,
      );
    }
    printLines(SHELLS[shell](await allCommands()));
  },
} satisfies Command as Command;
