// The parser is twice as fast, and needs far less memory, on one section at a time.
// It then cannot compare sections with each other, so that is done here.

/** The start of a line that looks like a header. It may still lie inside a value. */
const HEADER = /\n(?=\[[^\n,=]*\][ \t]*[#\r\n])/g;

/** Where each piece of a text ends, if it is cut before each header. */
export const sectionEnds = (text: string): number[] => [
  ...text.matchAll(HEADER).map(({ index }) => index + 1),
  text.length,
];

/** The keys that a table has so far. For an array of tables, those of its last item. */
export class TableKeys {
  /** A key that stands before `=` has no table. */
  #keys = new Map<string, TableKeys | undefined>();
  #items = 0;
  #hasHeader = false;

  /** Adds a key that stands before `=`. It fails if a header has named that key. */
  addKey(name: string): boolean {
    if (this.#keys.get(name)) return false;
    this.#keys.set(name, undefined);
    return true;
  }

  /**
   * Adds a header below this table. It gives the header's table and its path with
   * list indexes, or nothing if the header may clash with an earlier line.
   */
  addHeader(
    names: string[],
    isItem: boolean,
  ): [TableKeys, (string | number)[]] | undefined {
    const path: (string | number)[] = [];
    let table: TableKeys | undefined;
    for (let at = 0; at < names.length; at++) {
      const keys: Map<string, TableKeys | undefined> = (table ?? this).#keys;
      const name = names[at], isNew = !keys.has(name);
      if (isNew) keys.set(name, new TableKeys());
      table = keys.get(name);
      if (!table) return undefined;
      if (at === names.length - 1) {
        const clashes = isItem ? !isNew && !table.#items : table.#hasHeader;
        if (clashes) return undefined;
        table.#hasHeader = true;
        if (isItem && table.#items++ > 0) table.#keys = new Map();
      }
      path.push(name);
      if (table.#items > 0) path.push(table.#items - 1);
    }
    return [table!, path];
  }
}
