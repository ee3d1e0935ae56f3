import { join, relative, resolve, sep } from "node:path";
import {
  hasExtension,
  isBaseName,
  patchFormatOf,
  patchFormats,
} from "../../../plugin/patch/names.ts";
import { codecsByExtension, extensionOf } from "../../../io/choose.ts";
import type { Codec } from "../../../plugin/codec.ts";
import { defaultRegistry } from "../../../plugin/registry.ts";
import { FileError } from "../../../tree/mod.ts";
import { UsageError } from "../../command.ts";
import { type Conversion, type ConvertFlags, writeOptions } from "./file.ts";
import { convertAll } from "./pool.ts";
import {
  filesMeant,
  isFolder,
  notePassedOver,
  Progress,
  walkFolder,
} from "../../folder.ts";
import { codecOf } from "../../input.ts";
import { complain, counted, say, warn } from "../../print/terminal.ts";
import { STREAM } from "../../streams.ts";

/** A file's name without the extension by which a format claims it. */
function stemOf(name: string): string {
  const lengths = codecsByExtension(defaultRegistry, name)
    .flatMap((codec) => codec.extensions)
    .filter((extension) => hasExtension(name, extension))
    .map((extension) => extension.length);
  return name.slice(0, name.length - Math.max(0, ...lengths));
}

function isIn(codec: Codec, name: string): boolean {
  return codecsByExtension(defaultRegistry, name).includes(codec);
}

/** Names by their stems, in lower case as Windows and macOS compare them. */
function byStem(names: string[]): (stem: string) => string[] {
  const groups = Map.groupBy(names, (name) => stemOf(name).toLowerCase());
  return (stem) => groups.get(stem.toLowerCase()) ?? [];
}

/** Given the name of a patch or of its base, the name of that patch in a codec's format. */
function asPatch(name: string, codec: Codec): string | undefined {
  const pairs = patchFormats().flatMap((one) => Object.entries(one.extensions));
  for (const [own, base] of pairs) {
    const end = [own, base].find((one) => hasExtension(name, one));
    const [other] = pairs.find(([one, its]) =>
      its === base && isIn(codec, one)
    ) ?? [];
    if (!end || !other) continue;
    // What both extensions start with keeps its case.
    const kept = end.startsWith(base) && other.startsWith(base)
      ? base.length
      : 0;
    return name.slice(0, name.length - end.length + kept) + other.slice(kept);
  }
}

/** Whether an extension says more than the format: that it is a patch, or which kind of base. */
function isTelling(name: string): boolean {
  return !!patchFormatOf(name) ||
    (extensionOf(name) !== codecOf(name)?.extensions[0] &&
      patchFormats().some((format) => isBaseName(name, format)));
}

/**
 * Gives each name the format's extension. The old extension stays in front of it if
 * two names would otherwise be the same, or if converting back would need it.
 */
function renamer(names: string[], codec: Codec): (name: string) => string {
  const sharing = byStem(names);
  return (name) => {
    const stem = stemOf(name);
    if (isIn(codec, name)) return name;
    if (isIn(codec, stem)) return stem;
    return asPatch(name, codec) ?? asPatch(stem, codec) ??
      (isTelling(name) || sharing(stem).length > 1 ? name : stem) +
        (codec.extensions[0] ?? "");
  };
}

/** Finds the file in `folder` that each name was converted from. */
function originalFinder(folder: string): (name: string) => string[] {
  const { names } = walkFolder(folder);
  const [all, sharing] = [new Set(names), byStem(names)];
  return (name) => {
    const stem = stemOf(name);
    const found = filesMeant([
      ...all.has(stem) ? [stem] : [],
      ...sharing(stem),
    ]);
    if (found.includes(stem)) return [stem];
    return found.length > 1 ? found.filter((other) => other !== name) : found;
  };
}

/** The files to convert, and the errors of those that cannot even be tried. */
function plan(input: string, output: string, flags: ConvertFlags) {
  const codec = flags.to ? defaultRegistry.get("codecs", flags.to) : undefined;
  const found = walkFolder(input);
  const { errors } = found;
  // What an earlier run wrote into the same tree is not input.
  const inside = relative(resolve(input), resolve(output));
  const inputs = found.names.filter((name) =>
    inside === ""
      ? !(codec && isIn(codec, name))
      : !name.startsWith(inside + sep)
  );
  const names = flags.allFormats ? inputs : filesMeant(inputs, flags.format);
  notePassedOver(
    [...new Set(inputs).difference(new Set(names))],
    "To convert those of one format, name it with --format; for all, add --all-formats",
  );
  const rename = codec && renamer(names, codec);
  const originalsOf = flags.like === undefined
    ? undefined
    : originalFinder(flags.like);
  const taken = new Map<string, string>();
  const jobs = names.flatMap((name): Conversion[] => {
    const file = join(input, name);
    const refuse = (reason: string): [] => {
      errors.push(
        new FileError(`Cannot convert the file: ${reason}`, { file }),
      );
      return [];
    };
    const [like, rival] = originalsOf?.(name) ?? [];
    if (originalsOf && (!like || rival)) {
      return refuse(
        like
          ? `both ${like} and ${rival} in ${flags.like} could be its original`
          : `${flags.like} has no original of that name`,
      );
    }
    const out = join(
      output,
      codec && !(like && isIn(codec, like)) ? rename!(name) : like,
    );
    const first = taken.get(out);
    if (first) return refuse(`${first} is also converted to ${out}`);
    taken.set(out, file);
    return [{
      input: file,
      output: out,
      like: like && join(flags.like!, like),
    }];
  });
  return { jobs, errors };
}

/** Converts every parameter file below a folder, and gives the exit code. */
export async function convertFolder(
  input: string,
  output: string,
  flags: ConvertFlags,
): Promise<number> {
  if (flags.like === undefined ? !flags.to : !isFolder(flags.like)) {
    throw new UsageError(
      `Cannot convert the folder ${input}: give a format with --to, ` +
        `or a folder of originals with --like`,
    );
  }
  writeOptions(flags);
  if (output === STREAM) {
    throw new UsageError(
      `Cannot convert the folder ${input} to standard output`,
    );
  }
  const { jobs, errors } = plan(input, output, flags);
  const total = jobs.length + errors.length;
  if (total === 0) {
    throw new FileError(
      "Cannot convert the folder: no file in it has the extension of another format",
      { file: input },
    );
  }
  for (const error of errors) complain(error.message);
  let failed = errors.length;
  // Each thread reads the labels for itself, and warns of them alike.
  const told = new Set<string>();
  using progress = new Progress(jobs.length);
  await convertAll(jobs, flags, ({ job, warnings, error }) => {
    if (error || warnings.length > 0) progress.clear();
    for (const message of warnings) if (!told.has(message)) warn(message);
    for (const message of warnings) told.add(message);
    if (error) complain(error);
    if (error) failed++;
    progress.step(jobs[job].input);
  });
  progress.clear();
  say(
    `Converted ${counted(total - failed, "file")} into ${output}` +
      (failed > 0 ? `; ${failed} failed` : ""),
  );
  return failed > 0 ? 1 : 0;
}
