// V8 ends a process whose heap is full, and throws on too long a string. Code that
// keeps something for each cell stops before either with an error of our own.
import { type CodecContext, limits, Origin } from "../../../lib/plugin/mod.ts";

/** The bytes of text that count as one node. */
const NODE_BYTES = 256;

/** Counts what is kept while a table is read or written. */
export class Budget {
  readonly #origin: Origin;
  #length = 0;

  constructor(readonly context: CodecContext) {
    this.#origin = new Origin(context.file);
  }

  /** Counts a small object, and throws if the heap is nearly full. */
  keep(): void {
    // Making a node is how a plugin has the heap checked.
    this.#origin.scalar(0, "null", null);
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
    for (let left = text.length; left >= 0; left -= NODE_BYTES) this.keep();
    return text;
  }
}
