// Commits as the JSON text that Python's ParamDB gives and takes with `raw_json`.
import { defaultRegistry, type Registry } from "../../plugin/registry.ts";
import type { RawJson } from "../../plugin/store.ts";
import { ValueError } from "../../tree/mod.ts";
import { mustFind } from "../commits.ts";
import { type History, NO_CLASSES } from "../history.ts";
import type { CommitRef } from "../options.ts";

/** The reader and writer of raw JSON, which a store supplies. */
export async function rawJsonOf(
  registry: Registry = defaultRegistry,
): Promise<RawJson> {
  const store = registry.all("stores").find((store) => store.rawJson);
  if (store) return await store.rawJson!();
  throw new ValueError("Cannot use raw JSON: no registered store defines it");
}

/** A commit as raw JSON. A store that keeps such text gives it as it is. */
export function loadRawJson(
  history: History,
  name: CommitRef | undefined,
  registry?: Registry,
): Promise<string> {
  return mustFind(history, name, async (id) => {
    const stored = await history.storedJson?.(id);
    if (stored !== undefined) return stored;
    const commit = await history.load(id, NO_CLASSES);
    return commit &&
      (await rawJsonOf(registry)).encode(commit.tree, history.name);
  });
}
