// V8 ends a process whose heap is full, and throws on too long a string. Code that
// keeps something for each cell stops before either with an error of our own.
import {
  checkRoom,
  type CodecContext,
  limits,
} from "../../../lib/plugin/mod.ts";

/** The bytes that a small object takes, roughly. */
const OBJECT_BYTES = 100;
/** The length of text that counts as one such object. */
const TEXT_LENGTH = 256;

/** Counts what is kept while a table is read or written. */
export class Budget {
  #length = 0;

  constructor(readonly context: CodecContext) {}

  /** Counts a small object, and throws if the heap is nearly full. */
  keep(): void {
    checkRoom(OBJECT_BYTES, this.context.file);
  }

  /** Counts text for the output, and gives it back. */
  write(text: string): string {
    if ((this.#length += text.length) > limits.fileBytes) {
      throw this.context.error(
        `Cannot write the table: it is past the limit of ${
          limits.fileBytes / 2 ** 20
        } MiB`,
      );
    }
    for (let left = text.length; left >= 0; left -= TEXT_LENGTH) this.keep();
    return text;
  }
}
