import type { Codec } from "../plugin/codec.ts";
import { givesWay } from "../plugin/giving_way.ts";
import type { Registry } from "../plugin/registry.ts";
import { contextFor, detectWith } from "../plugin/run_codec.ts";
import { decodeText } from "../text/decode.ts";
import { FormatError, PluginError } from "../tree/mod.ts";

/** The last extension of a file's name in lower case, with its dot, or nothing. */
export function extensionOf(file = ""): string {
  return /(?<=[^\\/])\.[a-z][a-z\d]*$/i.exec(file)?.[0].toLowerCase() ?? "";
}

/** Drops the built-ins that give way to other plugins, unless there is nothing else. */
function preferred(codecs: Codec[]): Codec[] {
  return codecs.every(givesWay) ? codecs : codecs.filter((c) => !givesWay(c));
}

/**
 * The codecs with the longest file extension that matches a name. Built-ins that
 * give way to other plugins count only if no other codec matches.
 */
export function codecsByExtension(registry: Registry, file = ""): Codec[] {
  const name = file.toLowerCase();
  const reach = ({ extensions }: Codec): number =>
    Math.max(
      0,
      ...extensions.map((e) => name.endsWith(e.toLowerCase()) ? e.length : 0),
    );
  const codecs = preferred(registry.all("codecs").filter(reach));
  const longest = Math.max(1, ...codecs.map(reach));
  return codecs.filter((codec) => reach(codec) === longest);
}

/** The one codec of several that might be meant, or an error that says why not. */
export function onlyCodec(
  found: Codec[],
  registry: Registry,
  file: string | undefined,
): Codec {
  if (found.length === 1) return found[0];
  const names = (codecs: Codec[], glue: string) =>
    codecs.map((codec) => codec.name).join(glue);
  if (found.length > 1) {
    throw new PluginError(
      `Cannot choose a format: ${names(found, " and ")} each claim the file. ` +
        `Name one with --format or the format option`,
      { file },
    );
  }
  throw new FormatError(
    `Cannot tell the format: name one of ${
      names(registry.all("codecs"), ", ")
    } ` +
      `with --format or the format option. If a plugin reads it, add --plugin`,
    { file },
  );
}

/** Whether a codec that does not give way claims a file's extension. */
export function hasEstablishedFormat(
  registry: Registry,
  file: string,
): boolean {
  return codecsByExtension(registry, file).some((codec) => !givesWay(codec));
}

/** Whether a codec reads some bytes. An async codec is assumed to. */
function reads(codec: Codec, bytes: Uint8Array, file?: string): boolean {
  const context = contextFor({ file, onWarning() {} });
  const text = (declared?: string): string =>
    decodeText(bytes, { file, declared, warn: context.warn }).text;
  try {
    const root = codec.decode(bytes, { ...context, time: 0, text });
    if (root instanceof Promise) root.catch(() => {});
    return true;
  } catch {
    return false;
  }
}

/** The codec for some bytes: by their content, else by the file's extension. */
export function codecForBytes(
  registry: Registry,
  bytes: Uint8Array,
  file: string | undefined,
): Codec {
  const codecs = registry.all("codecs");
  const answers = codecs.map((codec) => detectWith(codec, bytes, file));
  const saying = (answer: boolean | "maybe") =>
    codecs.filter((_, at) => answers[at] === answer);
  const [sure, named] = [saying(true), codecsByExtension(registry, file)];
  const claims = [
    sure.filter((codec) => named.includes(codec)),
    sure,
    // Of several with one extension, those that looked and said no drop out.
    named.filter((codec) => !saying(false).includes(codec)),
    named,
  ];
  const first = (lists: Codec[][]) => lists.find((some) => some.length > 0);
  const established = (some: Codec[]) => some.filter((c) => !givesWay(c));
  const unsupported = registry.all("unsupportedFormats").find((
    { extensions },
  ) =>
    extensions.some((end) => file?.toLowerCase().endsWith(end.toLowerCase()))
  );
  // JSON in a .yaml or an .ini is JSON, but TOML's `[table]` only looks like it.
  const guesses = () =>
    first(claims) || unsupported
      ? established(saying("maybe")).filter((one) => reads(one, bytes, file))
      : preferred(saying("maybe"));
  const found = first(claims.map(established)) ?? first([guesses(), ...claims]);
  if (!found && unsupported) {
    throw new FormatError(
      `Cannot read the file: ${unsupported.name} files are not supported. ` +
        `${unsupported.advice}. Or name a plugin that reads them with --plugin`,
      { file },
    );
  }
  return onlyCodec(found ?? [], registry, file);
}
