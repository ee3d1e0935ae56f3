import { describe, ParamError } from "../tree/mod.ts";
import { fullPath, paths, realPath, shown } from "./paths.ts";

/** The permissions that a script can be given, by Deno's names for them. */
export const KINDS = ["read", "write", "net", "env"] as const;

export type Kind = typeof KINDS[number];

/** What a script may do. Paths are full, with every link in them followed. */
export type Grants = Record<Kind, string[]>;

const LONGEST_PATH = 4096;
const HOST = /^((\*\.)?[\w-]+(\.[\w-]+)*|\[[\da-f:.]+\])(:\d{1,5})?$/i;
// A script that could set one of these could change how Deno behaves.
const STEERING =
  /^(DENO_|NODE_|NPM_CONFIG_|JSR_|LD_|DYLD_|OTEL_|SSL_CERT|SSLKEYLOG)|_PROXY$/i;

/** One grant in its normal form, or an error that says what is wrong with it. */
export function toGrant(kind: Kind, text: string): string {
  const refuse = (reason: string) =>
    new ParamError(
      `Cannot grant ${kind} access to ${describe(text)}: ${reason}`,
    );
  if (kind === "net") {
    const port = Number(/:(\d+)$/.exec(text)?.[1] ?? 0);
    if (HOST.test(text) && port < 65536 && !/^(unix|vsock):/i.test(text)) {
      return text.toLowerCase();
    }
    throw refuse("expected a host, or host:port");
  }
  if (kind === "env") {
    if (!/^[A-Za-z_]\w*$/.test(text)) {
      throw refuse("expected a variable's name");
    }
    if (STEERING.test(text)) throw refuse("it controls Deno itself");
    return text;
  }
  if (text === "") throw refuse("expected a file or a folder");
  return realPath(fullPath(text));
}

/** Whether some grant of a kind includes a path, a host or a variable. */
export function covers(grants: Grants, kind: Kind, wanted: string): boolean {
  return grants[kind].some((given) =>
    kind === "read" || kind === "write"
      ? paths.within(given, wanted)
      : given === wanted ||
        (kind === "net" && given === wanted.replace(/:\d+$/, ""))
  );
}

/** The flag that gives a grant, ready to be pasted into a shell. */
export function flagFor(kind: Kind, grant: string): string {
  const isPath = kind === "read" || kind === "write";
  const text = (isPath ? shown(grant) : grant).replaceAll(",", ",,");
  return `--allow-${kind}=${
    /^[\w.,:/\\@+-]+$/.test(text) ? text : `"${text}"`
  }`;
}

/** The items of a flag's value. As in Deno, `,,` stands for a comma in one. */
export function splitList(text: string): string[] {
  return text.replaceAll(",,", "\0").split(",").map((item) =>
    item.replaceAll("\0", ",")
  );
}

/**
 * Where a path that a script named really leads. It gives nothing for a device, or
 * for a network share that no grant names, since Windows sends the user's login to
 * any share that it looks at.
 */
export function locate(grants: Grants, path: string): string | undefined {
  if (path.length > LONGEST_PATH) return undefined;
  const full = fullPath(path);
  const root = paths.rootOf(full);
  const isStranger = root.startsWith("\\\\") &&
    ![Deno.cwd(), ...grants.read, ...grants.write].some((known) =>
      paths.within(root, paths.join(known, ""))
    );
  if (isStranger || paths.isSpecial(full)) return undefined;
  const real = realPath(full);
  return paths.isSpecial(real) ? undefined : real;
}

/** Where a path really leads if the script may use it, or else a denial. */
export function authorize(
  grants: Grants,
  kind: "read" | "write",
  path: string,
): string {
  const real = locate(grants, path);
  if (real !== undefined && covers(grants, kind, real)) return real;
  const full = fullPath(path);
  const isLink = real !== undefined && covers(grants, kind, full);
  const reason = paths.isSpecial(full) || path.length > LONGEST_PATH
    ? "it is not an ordinary file"
    : isLink
    ? `a link leads out of what was granted. ${
      flagFor(kind, real)
    } would allow it`
    : `it was not granted. ${flagFor(kind, full)} would allow it`;
  throw new Deno.errors.NotCapable(`Cannot ${kind} ${path}: ${reason}`);
}
