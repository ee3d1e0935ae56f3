import { sameBytes } from "../../io/bytes.ts";
import { decode, encode } from "../../io/coding.ts";
import { files } from "../../io/files.ts";
import {
  CHANGED,
  CHECK_EDIT,
  FileError,
  FormatError,
  isPlainObject,
  markEdited,
  noteClass,
  ON_READY,
  Origin,
  type Param,
  type ParamInput,
} from "../../tree/mod.ts";
import {
  type Dataclass,
  ParamDataclass,
} from "../../tree/classes/dataclass.ts";
import type { StandardSchema } from "../../tree/classes/standard_schema.ts";
import {
  attachmentOf,
  CONTENTS,
  follow,
  IS_LIVE,
  REFRESH,
} from "./attachment.ts";

/** The base of {@linkcode ParamFile}: a typed class whose one field is `path`. */
export const ParamFileBase: Dataclass<{ path: StandardSchema<string> }> =
  ParamDataclass({
    path: {
      "~standard": {
        version: 1,
        vendor: "paramkit",
        validate: (value: unknown) =>
          typeof value === "string"
            ? { value }
            : { issues: [{ message: "expected a file's path" }] },
      },
    } as StandardSchema<string>,
  });

/**
 * A node that stands for a file of any kind. A commit keeps the file's contents,
 * and a node that is loaded gives them, whatever is on the disk by then.
 *
 * @example
 * ```ts
 * import { ParamDB, ParamFile } from "@paramkit/core";
 * import assert from "node:assert/strict";
 *
 * class ParamText extends ParamFile<string> {
 *   loadData(bytes: Uint8Array) {
 *     return new TextDecoder().decode(bytes);
 *   }
 *   saveData(text: string) {
 *     return text;
 *   }
 * }
 *
 * const notes = await ParamText.create(await Deno.makeTempFile(), "cold");
 * await using db = await ParamDB.open<ParamText>(":memory:");
 * await db.commit("Cool down", notes);
 * await notes.updateData("warm");
 * assert.equal(await (await db.load(1)).data, "cold");
 * await Deno.remove(notes.filePath);
 * ```
 */
export abstract class ParamFile<T, Input = T> extends ParamFileBase {
  /** @ignore */
  declare [CONTENTS]: Uint8Array | null | undefined;
  /** @ignore */
  declare [IS_LIVE]: boolean | undefined;

  /** Makes a node for a file, which need not exist yet. */
  constructor(path: string | { path: string }) {
    super(isPlainObject(path) ? path : { path });
    follow(this);
  }

  /** Makes a node, and writes its file. */
  static async create<F extends ParamFile<unknown, never>>(
    this: new (path: string) => F,
    path: string,
    data: Parameters<F["saveData"]>[0],
  ): Promise<F> {
    const node = new this(path);
    await node.updateData(data);
    return node;
  }

  /** Turns the file's bytes into data. */
  abstract loadData(bytes: Uint8Array): T | Promise<T>;

  /** Turns data into the file's bytes. Text is written as UTF-8. */
  abstract saveData(
    data: Input,
  ): Uint8Array | string | Promise<Uint8Array | string>;

  /** The `path` field. Setting it makes the node stand for that file on disk. */
  get filePath(): string {
    return this.get("path").value as string;
  }

  set filePath(path: string) {
    this.set("path", path);
    follow(this);
  }

  /** The data: as it was committed if the node was loaded, else from the disk. */
  get data(): Promise<T> {
    return (async () => {
      const path = this.filePath;
      const stored = this[IS_LIVE] ? undefined : attachmentOf(this);
      return await this.loadData(stored ?? files().read(path).bytes);
    })();
  }

  /** Writes the file, and stamps the node. */
  async updateData(data: Input): Promise<void> {
    const saved = await this.saveData(data);
    const bytes = typeof saved === "string"
      ? new TextEncoder().encode(saved)
      : saved.slice();
    await files().write(this.filePath, bytes);
    follow(this);
    this[CONTENTS] = bytes;
    markEdited(this, CHANGED, () => {});
  }

  /** A copy that stands for the same file, or for the same committed contents. */
  override clone(): this {
    const copy = super.clone();
    copy[CONTENTS] = this[CONTENTS];
    copy[IS_LIVE] = this[IS_LIVE];
    if (copy[IS_LIVE]) follow(copy);
    return copy;
  }

  /** Changes in place into a copy of any other node. */
  override become(input: ParamInput): Param {
    // A refusal puts back only the fields that the node has.
    Object.assign(this, {
      [CONTENTS]: this[CONTENTS],
      [IS_LIVE]: this[IS_LIVE],
    });
    return super.become(input);
  }

  /** @ignore A node that has just become a live one is followed from now on. */
  override [CHECK_EDIT](child: Param | undefined): void {
    super[CHECK_EDIT]!(child);
    if (this[IS_LIVE]) follow(this);
  }

  /** @ignore A node that was stored without contents stands for the disk's. */
  override [ON_READY](wasRead: boolean): void {
    super[ON_READY]!(wasRead);
    if (wasRead && !attachmentOf(this)) follow(this);
  }

  /** @ignore */
  [REFRESH](): void {
    const old = attachmentOf(this);
    const isNew = this[CONTENTS] === undefined && !Origin.of(this);
    let bytes;
    try {
      bytes = files().read(this.filePath).bytes;
    } catch (error) {
      const isMissing = error instanceof FileError &&
        error.cause instanceof Deno.errors.NotFound;
      if (!isMissing) throw error;
    }
    this[CONTENTS] = bytes ?? null;
    const isSame = old && bytes ? sameBytes(old, bytes) : old === bytes;
    if (!isSame && !isNew) markEdited(this, CHANGED, () => {});
  }
}

/**
 * A table in a CSV file. Its data is a list of structs with typed columns.
 *
 * @example
 * ```ts
 * import { ParamDataFrame } from "@paramkit/core";
 * import assert from "node:assert/strict";
 *
 * const path = await Deno.makeTempFile({ suffix: ".csv" });
 * const sweep = await ParamDataFrame.create(path, [{ bias: 0.5, gain: 2 }]);
 * assert.equal((await sweep.data).at("[0].bias").value, 0.5);
 * await Deno.remove(path);
 * ```
 */
export class ParamDataFrame extends ParamFile<Param, ParamInput> {
  static {
    noteClass(this);
  }

  /** Reads the table. A pickle is refused, as reading one can run any code. */
  loadData(bytes: Uint8Array): Promise<Param> {
    const file = this.filePath;
    if (bytes[0] === 0x80 && bytes[1] >= 2 && bytes[1] <= 9) {
      throw new FormatError(
        "Cannot read the data frame: it is a Python pickle, which is never " +
          "opened because it can run code. If you trust it, convert it in " +
          "Python: pandas.read_pickle(path).to_csv(path, index=False)",
        { file },
      );
    }
    return decode(bytes, { format: "csv", file });
  }

  /** Writes a list of rows as CSV. */
  saveData(table: ParamInput): Promise<Uint8Array> {
    return encode(table, { format: "csv", file: this.filePath });
  }
}
