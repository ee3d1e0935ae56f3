import { isAbsolute, join, relative, sep } from "node:path";
import { isDatabase, shownName } from "../../history/location.ts";
import { fileError } from "../../io/file_error.ts";
import { FileError, SCALAR_TYPES } from "../../tree/mod.ts";
import type { Workspace as Listing } from "../protocol.ts";
import { Document } from "./document/document.ts";
import { fileSource, historySource } from "./document/source.ts";
import type { EditorOptions, Storage } from "./options.ts";
import { labelCompleter } from "./views/labels.ts";
import { Scenes } from "./views/scene.ts";

function checkInside(folder: string, file: string): void {
  let route: string;
  try {
    route = relative(Deno.realPathSync(folder), Deno.realPathSync(file));
  } catch (error) {
    throw fileError(error, "read the file", file);
  }
  if (route.split(sep)[0] !== ".." && !isAbsolute(route)) return;
  throw new FileError("Cannot open a link that leads out of the folder", {
    file,
  });
}

/** Storage that follows no link out of a folder, even one that is made later. */
function confined(storage: Storage, folder: string): Storage {
  return {
    load(file) {
      checkInside(folder, file);
      return storage.load(file);
    },
    save(base, edited, file, lastCheck) {
      checkInside(folder, file);
      return storage.save(base, edited, file, lastCheck);
    },
  };
}

/** The documents that the user named on the command line. No other can be opened. */
export class Workspace {
  readonly completeLabel: (typed: string) => string[];
  readonly #names: readonly string[];
  readonly #opened = new Map<string, Scenes>();

  constructor(readonly options: EditorOptions) {
    this.#names = options.files ?? [shownName(options.target)];
    this.completeLabel = labelCompleter(options.labels);
  }

  get listing(): Listing {
    const { target, files, readOnly = false } = this.options;
    return {
      name: shownName(target),
      isFolder: files !== undefined,
      isReadOnly: readOnly,
      types: [...SCALAR_TYPES, "list", "struct"],
      files: this.#names.map((name) => ({
        name,
        isEdited: !!this.#opened.get(name)?.document.changes.length,
      })),
    };
  }

  /** The sum of the open documents' revisions. */
  get revision(): number {
    return this.#opened.values()
      .reduce((sum, { document }) => sum + document.revision, 0);
  }

  async open(name: string): Promise<Scenes> {
    if (this.#opened.has(name)) return this.#opened.get(name)!;
    if (!this.#names.includes(name)) {
      throw new FileError(
        "Cannot open a file that was not named on the command line",
        {
          file: name,
        },
      );
    }
    const { target, files, storage, readOnly = false, rules, strict } =
      this.options;
    const source = files
      ? fileSource(join(target, name), confined(storage, target))
      : isDatabase(target)
      ? await historySource(target, readOnly)
      : fileSource(target, storage);
    try {
      const document = new Document(
        source,
        await source.latest(),
        rules,
        strict,
      );
      return this.#opened.set(name, new Scenes(document)).get(name)!;
    } catch (error) {
      await source.session?.close();
      throw error;
    }
  }

  async close(): Promise<void> {
    for (const { document } of this.#opened.values()) {
      await document.source.session?.close();
    }
  }
}
