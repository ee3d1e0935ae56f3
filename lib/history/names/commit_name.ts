import { schemeOf } from "../../io/files.ts";
import { isDatabase } from "../location.ts";
import { EXTENSION, NUMBER, splitUrl } from "./syntax.ts";

/** A database, and one of its commits or else the latest. */
export interface CommitName {
  location: string;
  /** An id, a count back from the latest, a time or a tag. */
  id?: number | string;
}

function exists(path: string): boolean {
  try {
    return Boolean(Deno.lstatSync(path));
  } catch {
    return false;
  }
}

function splitPath(path: string): [location: string, name?: string] {
  const [, base, name] = /^(.+)@([^@/\\]+)$/s.exec(path) ?? [];
  // A new file may have an @ in its name, so a word is a tag only after a database.
  const isName = base && !exists(path) &&
    (NUMBER.test(name) || (!EXTENSION.test(name) && isDatabase(base)));
  return isName ? [base, name] : [path];
}

/** Splits `DB@ID`. A file that really has such a name is left whole. */
export function splitId(arg: string): CommitName {
  const [location, name] = (schemeOf(arg) ? splitUrl : splitPath)(arg);
  if (name === undefined) return { location };
  return { location, id: NUMBER.test(name) ? Number(name) : name };
}

/** The commit that an argument names, if it is `DB` or `DB@ID`. */
export function commitNamed(arg: string): CommitName | undefined {
  const name = splitId(arg);
  const isCommit = isDatabase(name.location) || schemeOf(arg) !== undefined ||
    (name.id !== undefined && exists(name.location));
  return isCommit ? name : undefined;
}
