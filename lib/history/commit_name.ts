import { schemeOf } from "../io/files.ts";
import { isDatabase } from "./location.ts";

/** A database, and one of its commits or else the latest. */
export interface CommitName {
  location: string;
  id?: number;
}

function exists(path: string): boolean {
  try {
    return Boolean(Deno.lstatSync(path));
  } catch {
    return false;
  }
}

/** Splits `DB@ID`. A file that really has such a name is left whole. */
export function splitId(arg: string): CommitName {
  const found = /^(.+)@(-?\d+)$/s.exec(arg);
  // In a URL, what follows @ is the host unless a path has come first.
  const isId = found &&
    (schemeOf(arg) ? /:\/\/.*[/@?]/s.test(found[1]) : !exists(arg));
  return isId
    ? { location: found[1], id: Number(found[2]) }
    : { location: arg };
}

/** The commit that an argument names, if it is `DB` or `DB@ID`. */
export function commitNamed(arg: string): CommitName | undefined {
  const name = splitId(arg);
  const isCommit = isDatabase(name.location) || schemeOf(arg) !== undefined ||
    (name.id !== undefined && exists(name.location));
  return isCommit ? name : undefined;
}
