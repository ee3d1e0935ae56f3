/** A flag of a command. */
export interface Flag {
  /** As help shows it: `--json`, `--labels <file>` or `-o, --out <file>`. */
  readonly spec: string;
  readonly help: string;
  /** Whether it may be given several times, which makes its value a list. */
  readonly repeats?: boolean;
  readonly choices?: readonly string[];
  readonly required?: boolean;
  /** What the file that it names is, as "the rule file". No write replaces that. */
  readonly role?: string;
}

/** The flags that were given, by their long names in camelCase. */
export type Flags = Record<string, string | string[] | boolean | undefined>;

/** The arguments and flags that a command takes. */
export interface Syntax {
  /** Each argument, as `<file>`, `[path]` or `<file...>`, with its help. */
  readonly args: Readonly<Record<string, string>>;
  readonly flags: readonly Flag[];
  /** Whether all that follows the first argument is left unparsed, as in Deno. */
  readonly passThrough?: boolean;
}

/** A parsed command line. */
export interface Call {
  args: string[];
  flags: Flags;
}

/** The spellings of a flag, such as `-o` and `--out`. */
export function namesOf(flag: Flag): string[] {
  return flag.spec.match(/(?<=^| )--?[\w-]+/g)!;
}

/** The name of a flag's value in `Flags`. */
export function keyOf(flag: Flag): string {
  return namesOf(flag).at(-1)!.replace(/^--(no-)?/, "")
    .replace(/-(.)/g, (_, c) => c.toUpperCase());
}

/** Whether a word starts with a dash and is yet no flag: `-`, or a number. */
export function isDashedValue(word: string): boolean {
  return /^-($|[.,]?\d|(inf|infinity|nan)\b)/i.test(word);
}

/**
 * Parses a command line that is plainly right, and gives nothing for any other.
 * Loading commander takes as long as starting Deno, so it is kept for help,
 * errors and rare spellings.
 */
export function parseQuickly(
  command: Syntax,
  words: string[],
): Call | undefined {
  const call: Call = { args: [], flags: {} };
  // As in commander, --no-open is the flag `open`, which is true without it.
  for (const flag of command.flags) {
    if (flag.spec.startsWith("--no-")) call.flags[keyOf(flag)] = true;
  }
  const given = new Set<Flag>();
  for (let at = 0; at < words.length; at++) {
    const word = words[at];
    if (
      !word.startsWith("-") || isDashedValue(word) ||
      (command.passThrough && call.args.length > 0)
    ) {
      call.args.push(word);
      continue;
    }
    const [, name, joined] = /^(--[\w-]+)=(.*)$/s.exec(word) ?? [word, word];
    const flag = command.flags.find((flag) => namesOf(flag).includes(name));
    if (!flag) return undefined;
    const key = keyOf(flag);
    given.add(flag);
    if (!/[<[]/.test(flag.spec)) {
      if (joined !== undefined) return undefined;
      call.flags[key] = !name.startsWith("--no-");
      continue;
    }
    const value = joined ?? (flag.spec.includes("<") ? words[++at] : undefined);
    if (value === undefined || flag.choices?.includes(value) === false) {
      return undefined;
    }
    call.flags[key] = flag.repeats
      ? [...call.flags[key] as string[] ?? [], value]
      : value;
  }
  const specs = Object.keys(command.args);
  const fits =
    call.args.length >= specs.filter((spec) => spec[0] === "<").length &&
    (call.args.length <= specs.length || specs.at(-1)?.includes("...")) &&
    command.flags.every((flag) => !flag.required || given.has(flag));
  return fits ? call : undefined;
}
