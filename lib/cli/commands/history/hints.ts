// Hints for a history that is misspelt, or given in the wrong place.
import { basename, dirname, extname, join } from "node:path";
import { isDatabase } from "../../../history/location.ts";
import { openStore } from "../../../history/open.ts";
import { schemeOf } from "../../../io/files.ts";
import { nearest, ParamError } from "../../../tree/mod.ts";
import { commitNamed, shownName, splitId } from "../../input.ts";

/** The history in the same folder whose name is nearest to a missing one's. */
export function historyNear(path: string): string | undefined {
  const folder = dirname(path);
  try {
    const names = Array.from(Deno.readDirSync(folder), ({ name }) => name);
    const wanted = basename(path).replace(/@[^@]*$/, "");
    // A shared file extension would make any two short names seem near.
    const stem = (name: string) => basename(name, extname(name));
    const histories = names.filter((name) =>
      nearest(stem(wanted), [stem(name)]).length > 0 &&
      isDatabase(join(folder, name))
    );
    const [near] = nearest(wanted, histories);
    return near && join(folder, near);
  } catch {
    return undefined; // A folder that cannot be listed gives no hint.
  }
}

/**
 * Splits `DB@ID`, and refuses a history that cannot be opened if there is a hint
 * to give. `next` is the argument that follows, which the user may have swapped.
 */
export async function existingHistory(arg: string, next?: string) {
  const name = splitId(arg);
  if (schemeOf(arg) || isDatabase(name.location)) return name;
  try {
    await (await openStore(name.location, { readOnly: true })).close(true);
    return name;
  } catch (error) {
    if (!(error instanceof ParamError)) throw error;
    const isMissing = error.cause instanceof Deno.errors.NotFound;
    const near = isMissing && historyNear(name.location);
    const hint = next !== undefined && commitNamed(next)
      ? `The history comes first: put ${shownName(next)} before ${arg}`
      : near && `Did you mean ${near}?`;
    throw hint ? new ParamError(`${error.reason}. ${hint}`, error) : error;
  }
}
