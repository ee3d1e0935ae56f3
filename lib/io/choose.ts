import type { Codec } from "../plugin/codec.ts";
import type { Registry } from "../plugin/registry.ts";
import { FormatError, PluginError } from "../tree/mod.ts";

/** The last extension of a file's name in lower case, with its dot, or nothing. */
export function extensionOf(file = ""): string {
  return /(?<=[^\\/])\.[a-z][a-z\d]*$/i.exec(file)?.[0].toLowerCase() ?? "";
}

/** The codecs whose extension matches a file's name furthest back. */
export function codecsByExtension(registry: Registry, file = ""): Codec[] {
  const name = file.toLowerCase();
  const reach = ({ extensions }: Codec): number =>
    Math.max(
      0,
      ...extensions.map((e) => name.endsWith(e.toLowerCase()) ? e.length : 0),
    );
  const codecs = registry.all("codecs");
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
      `with --format or the format option`,
    { file },
  );
}

/** The codec for some bytes: by their content, else by the file's extension. */
export function codecForBytes(
  registry: Registry,
  bytes: Uint8Array,
  file: string | undefined,
): Codec {
  const codecs = registry.all("codecs");
  const answers = codecs.map((codec) => codec.detect?.(bytes));
  const saying = (answer: boolean | "maybe") =>
    codecs.filter((_, at) => answers[at] === answer);
  const [sure, named] = [saying(true), codecsByExtension(registry, file)];
  const choices = [
    sure.filter((codec) => named.includes(codec)),
    sure,
    // Of several with one extension, those that looked and said no drop out.
    named.filter((codec) => !saying(false).includes(codec)),
    named,
    saying("maybe"),
  ];
  return onlyCodec(choices.find((some) => some.length) ?? [], registry, file);
}
