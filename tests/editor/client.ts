// An editor in this process, and what its page would ask of it.
import { load, save } from "../../mod.ts";
import type { EditorOptions } from "../../lib/editor/server/options.ts";
import { startEditor } from "../../lib/editor/server/server.ts";

const storage: EditorOptions["storage"] = {
  load: (file) => load(file),
  async save(_base, edited, file, lastCheck) {
    lastCheck();
    await save(edited, file);
  },
};

export const block = (top = 0, left = 0, bottom = top, right = left) => ({
  top,
  left,
  bottom,
  right,
});

export async function connect(target: string, options = {}) {
  const editor = await startEditor({ target, storage, ...options });
  return clientOf(editor, target);
}

export function clientOf(
  editor: AsyncDisposable & { url: string },
  target: string,
) {
  const { origin, hash } = new URL(editor.url);
  const client = {
    origin,
    secret: hash.slice(1),
    file: target,
    view: { mode: "tree", at: [], open: [] } as object,
    warnings: [] as string[],
    async call(name: string, input = {}) {
      const { file, view, secret } = client;
      const response = await fetch(`${origin}/${name}`, {
        method: "POST",
        headers: { "x-secret": secret },
        body: JSON.stringify({ file, view, ...input }),
      });
      const { result, error, warnings } = await response.json();
      client.warnings.push(...warnings);
      if (error) throw new Error(error);
      return result;
    },
    grid(at: number[], more = {}) {
      client.view = { mode: "grid", at, open: [], ...more };
    },
    async edit(range: object, action: object) {
      const { layout } = await client.call("sheet", { range });
      return client.call("edit", { range, action, layout });
    },
    set: (range: object, text: string) =>
      client.edit(range, { kind: "set", text }),
    /** One property of every cell, row by row. */
    async cells(property = "text") {
      const range = block(0, 0, 999, 999);
      const { rows, columns } = await client.call("sheet", { range });
      return rows.map(({ cells }) =>
        columns.map((_, at) => cells[at]?.[property])
      );
    },
    /** Puts the view on what a search finds first, and gives its cell. */
    async find(query: string) {
      const [{ address }] = (await client.call("search", { query })).hits;
      const { view, row, column } = await client.call("locate", { address });
      client.view = view;
      return block(row, column);
    },
    save: (message = "") => client.call("save", { message }),
    [Symbol.asyncDispose]: editor[Symbol.asyncDispose],
  };
  return client;
}
