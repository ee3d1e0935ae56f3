import { HistoryError, type TagStore } from "../../plugin/store.ts";
import { describe, suggest, ValueError } from "../../tree/mod.ts";
import type { History } from "../history.ts";
import { EXTENSION, isWord, NUMBER, TIME } from "./syntax.ts";

/** A history's tags with their commits' ids, by name. A store without any has none. */
export async function tagsOf(history: History): Promise<Map<string, number>> {
  const tags = [...await history.tags?.list() ?? []];
  tags.sort((a, b) => a.name < b.name ? -1 : 1);
  return new Map(tags.map(({ name, id }) => [name, id]));
}

/** Where a history keeps its tags, or an error if its store has no such place. */
export function tagStoreOf(history: History, action: string): TagStore {
  if (history.tags) return history.tags;
  throw new HistoryError(
    "unsupported",
    `Cannot ${action}: this kind of store holds no tags`,
    history.name,
  );
}

/** The id of a tag's commit. */
export async function taggedId(
  history: History,
  name: string,
): Promise<number> {
  const action = `find the tag ${describe(name)}`;
  tagStoreOf(history, action);
  const tags = await tagsOf(history);
  if (tags.has(name)) return tags.get(name)!;
  throw new HistoryError(
    "unknown-commit",
    `Cannot ${action}: no commit has it${suggest(name, [...tags.keys()])}`,
    history.name,
  );
}

function checkName(name: string): void {
  const fault = typeof name !== "string" || !isWord(name)
    ? "expected up to 100 letters, digits and _ . + -, starting with a letter or a digit"
    : NUMBER.test(name)
    ? `it would be read as an id. Try v${name}`
    : EXTENSION.test(name)
    ? "it would be read as a file's name. Use - in place of the dot"
    : TIME.test(name) && `it would be read as a date. Try run-${name}`;
  if (!fault) return;
  throw new ValueError(`Cannot use ${describe(name)} as a tag: ${fault}`);
}

/** Names a commit. A name that another commit has is refused, unless it is to `move`. */
export async function addTag(
  history: History,
  name: string,
  id: number,
  move = false,
): Promise<void> {
  checkName(name);
  await tagStoreOf(history, "add a tag").set(name, id, move);
  const holder = move ? id : await taggedId(history, name);
  if (holder === id) return;
  throw new HistoryError(
    "tag-exists",
    `Cannot tag commit ${id} as ${name}: commit ${holder} has that tag. ` +
      `To move it, use --move, or { move: true } in a script`,
    history.name,
  );
}

/** Removes a tag, and gives the id of the commit that had it. */
export async function deleteTag(
  history: History,
  name: string,
): Promise<number> {
  const id = await taggedId(history, name);
  await history.tags!.delete(name);
  return id;
}
