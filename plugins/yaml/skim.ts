// deno-lint-ignore-file no-import-prefix -- must resolve without a deno.json
// Passes over a container that has nothing to check, so that it can be read later.
import { EVENT_ID, type parseEvents } from "npm:js-yaml@5.6.0";

export type Events = ReturnType<typeof parseEvents>;

/** js-yaml's numbers for the styles of scalars. */
export const STYLES = [
  "plain",
  "plain",
  "quoted",
  "quoted",
  "block",
  "block",
] as const;
/** Its number for the style of a container in brackets. */
export const FLOW = 2;

/** These bound the work that is wasted on a container that cannot be passed over. */
const MOST_LEVELS = 8, MOST_KEYS = 64;

/** The next place that is neither white space nor a comment. */
export function skipSpace(text: string, from: number): number {
  for (let inComment = false; from < text.length; from++) {
    const code = text.charCodeAt(from);
    if (code === 10 || code === 13) inComment = false;
    else if (code === 35) inComment = true;
    else if (!inComment && code !== 32 && code !== 9 && code !== 0xfeff) break;
  }
  return from;
}

/** The same within brackets, where it also passes a comma. */
export function skipComma(text: string, from: number): number {
  const at = skipSpace(text, from);
  return text[at] === "," ? skipSpace(text, at + 1) : at;
}

/** Measures containers without making nodes. The fields are those of the last one. */
export class Skimmer {
  /** The index of the event after it. */
  next = 0;
  /** Where its text ends, or -1 if only reading it can tell. */
  end = 0;
  /** The nodes and the levels in it. */
  size = 0;
  height = 0;
  /** For each level, the hashes of the keys so far. */
  readonly #hashes = new Int32Array(MOST_LEVELS * MOST_KEYS);

  constructor(readonly text: string, readonly events: Events) {}

  /**
   * Measures the container whose event is at `index`. It fails if the container
   * may hold an anchor, an alias, a tag, a merge key or a repeated key.
   */
  skim(index: number): boolean {
    this.next = index;
    this.size = this.height = 0;
    return this.#value(0) && this.end >= 0;
  }

  #value(level: number): boolean {
    const { text, events } = this, event = events[this.next++];
    this.size++;
    if (!("tagStart" in event)) return false;
    if (event.tagStart >= 0 || event.anchorStart >= 0) return false;
    if (event.type === EVENT_ID.SCALAR) {
      const style = STYLES[event.style];
      this.end = event.valueStart < 0 || style === "block"
        ? -1
        : event.valueEnd + (style === "quoted" ? 1 : 0);
      return true;
    }
    const isFlow = event.style === FLOW;
    const isStruct = event.type === EVENT_ID.MAPPING;
    const isPair = isFlow && isStruct && text[event.start] !== "{";
    if (level === MOST_LEVELS || isPair) return false;
    if (level >= this.height) this.height = level + 1;
    this.end = event.start + 1;
    for (let count = 0; events[this.next].type !== EVENT_ID.POP; count++) {
      if (isStruct && !this.#isNewKey(level, count)) return false;
      if (!this.#value(level + 1)) return false;
    }
    this.next++;
    if (isFlow && this.end >= 0) this.end = skipComma(text, this.end) + 1;
    return true;
  }

  /** Passes a key, and tells if it is surely unlike the `count` before it. */
  #isNewKey(level: number, count: number): boolean {
    const { text } = this, key = this.events[this.next++];
    // A scalar that is `fast` has no escape or line break, so its text is its value.
    const isText = key.type === EVENT_ID.SCALAR && key.fast &&
      key.tagStart < 0 && key.anchorStart < 0 && text[key.valueStart] !== "<";
    if (!isText || count === MOST_KEYS) return false;
    let hash = 0;
    for (let at = key.valueStart; at < key.valueEnd; at++) {
      hash = Math.imul(hash, 131) + text.charCodeAt(at) | 0;
    }
    const hashes = this.#hashes, first = level * MOST_KEYS;
    for (let at = first; at < first + count; at++) {
      if (hashes[at] === hash) return false;
    }
    hashes[first + count] = hash;
    return true;
  }
}
