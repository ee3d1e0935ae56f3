// Decides what a write may replace. Each check gives the reason against a write,
// for a command to refuse it with or the library to warn with.
import type { Codec } from "../plugin/codec.ts";
import { defaultRegistry, type Registry } from "../plugin/registry.ts";
import { detectWith } from "../plugin/run_codec.ts";
import { folderOf } from "./atomic.ts";
import { readHead, sameBytes } from "./bytes.ts";
import { codecsByExtension } from "./choose.ts";

/** Files that are read in a supporting role, by that role: "the rule file". */
export type Supporting = Record<string, readonly (string | undefined)[]>;

/** What is known of the bytes of a write. */
export interface Written {
  /** The name of their format, if they hold parameters. */
  format?: string;
  registry?: Registry;
}

/** How much of an old file is read to tell its format. */
const HEAD = 2 ** 16;
const PAGE = /^\s*<(!doctype html|html\b)/i;

/** Text that is the same for every spelling of a path, and every link to it. */
export function identityOf(path: string): string {
  try {
    const { dev, ino } = Deno.statSync(path);
    // Windows' file numbers are too long for a JavaScript number.
    return ino && Number.isSafeInteger(ino)
      ? `${dev}:${ino}`
      : Deno.realPathSync(path);
  } catch {
    const whole = path.replace(/(?<=.)\/+$/, "");
    const folder = folderOf(whole);
    if (whole === "." || whole === folder) return whole;
    return `${identityOf(folder || ".")}/${whole.slice(folder.length)}`;
  }
}

/** Makes the function that gives the role of a path, if it is a supporting file. */
export function roleFinder(
  supporting: Supporting,
): (path: string) => string | undefined {
  const roles = new Map<string, string>();
  for (const [role, paths] of Object.entries(supporting)) {
    for (const path of paths) {
      if (path !== undefined) roles.set(identityOf(path), role);
    }
  }
  return (path) => roles.size > 0 ? roles.get(identityOf(path)) : undefined;
}

/** The start of an ordinary file, if it can be had without a prompt. */
function headOf(path: string): Uint8Array | undefined {
  try {
    const { state } = Deno.permissions.querySync({ name: "read", path });
    return state === "granted" ? readHead(path, HEAD) : undefined;
  } catch {
    return undefined; // The write itself says what is wrong with the path.
  }
}

/** The format that a file's content shows, without its name. A table shows none. */
function shownFormat(head: Uint8Array, codecs: Codec[]): string | undefined {
  if (PAGE.test(new TextDecoder().decode(head.subarray(0, 64)))) return "html";
  const answers = codecs.map((codec) => detectWith(codec, head));
  return (codecs[answers.indexOf(true)] ?? codecs[answers.indexOf("maybe")])
    ?.name;
}

function firstLine(bytes: Uint8Array): Uint8Array {
  return bytes.subarray(0, bytes.indexOf(0x0a) + 1 || bytes.length);
}

/** Whether a path has the file extension of a format other than the one written. */
export function hasOtherExtension(path: string, written: Written): boolean {
  const owners = codecsByExtension(written.registry ?? defaultRegistry, path);
  return owners.length > 0
    ? owners.every(({ name }) => name !== written.format)
    : written.format !== undefined && /\.html?$/i.test(path);
}

/**
 * Words such as "html over a file that holds json", if both the extension and the
 * content of the file at `path` show another format. Writing over an earlier output
 * of the same kind is no clash.
 */
export function formatClash(
  path: string,
  bytes: Uint8Array,
  written: Written = {},
): string | undefined {
  const old = hasOtherExtension(path, written) && headOf(path);
  if (!old || old.length === 0) return undefined;
  const { format, registry = defaultRegistry } = written;
  const owners = codecsByExtension(registry, path);
  const head = bytes.subarray(0, HEAD);
  const [was, is] = [old, head].map((one) =>
    shownFormat(one, registry.all("codecs"))
  );
  const isAlike = was === is &&
    (was !== undefined || !format ||
      sameBytes(firstLine(old), firstLine(head)));
  const held = was ?? owners.find((codec) => !codec.detect)?.name;
  const isOwn = !format &&
    owners.some((codec) => detectWith(codec, head, path));
  if (isAlike || isOwn || !held || held === format) return undefined;
  return `${format ?? is ?? "another format"} over a file that holds ${held}`;
}
