import type { Command, Flag, Flags } from "../command.ts";

/** A parsed command line. */
export interface Call {
  args: string[];
  flags: Flags;
}

/** The spellings of a flag, such as `-o` and `--out`. */
export function namesOf(flag: Flag): string[] {
  return flag.spec.match(/(?<=^| )--?[\w-]+/g)!;
}

/**
 * Parses a command line that is plainly right, and gives nothing for any other.
 * Loading commander takes as long as starting Deno, so it is kept for help,
 * errors and rare spellings.
 */
export function parseQuickly(
  command: Command<never>,
  words: string[],
): Call | undefined {
  const call: Call = { args: [], flags: {} };
  const given = new Set<Flag>();
  for (let at = 0; at < words.length; at++) {
    const word = words[at];
    if (
      !word.startsWith("-") || (command.passThrough && call.args.length > 0)
    ) {
      call.args.push(word);
      continue;
    }
    const [, name, joined] = /^(--[\w-]+)=(.*)$/s.exec(word) ?? [word, word];
    const flag = command.flags.find((flag) => namesOf(flag).includes(name));
    if (!flag || name.startsWith("--no-")) return undefined;
    const key = namesOf(flag).at(-1)!.slice(2).replace(
      /-(.)/g,
      (_, c) => c.toUpperCase(),
    );
    given.add(flag);
    if (!/[<[]/.test(flag.spec)) {
      if (joined !== undefined) return undefined;
      call.flags[key] = true;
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
