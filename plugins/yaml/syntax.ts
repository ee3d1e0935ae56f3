// deno-lint-ignore-file no-import-prefix -- must resolve without a deno.json
import type { ScalarEvent } from "npm:js-yaml@5.6.0";
import type { Version } from "./scalars.ts";

type MemberReader = (node: Syntax, firstEvent: number) => void;

/** A value as it is written, with the key or marker that leads to it. */
export class Syntax {
  /** Where its key, `-` or `---` starts, and where that ends with its colon. */
  head: number;
  headEnd: number;
  /** Where the value lies, after its tag and anchor. */
  start: number;
  end: number;
  /** The nodes and the levels in it, with aliases expanded. */
  size = 1;
  height = 0;
  parent?: Syntax;
  key?: string;
  keySyntax?: Syntax;
  event?: ScalarEvent;
  // Few values have these, so `declare` keeps them from taking room in the rest.
  declare lacksColon?: boolean;
  declare isMerge?: boolean;
  declare tag?: string;
  /** The types that its tag allows, if that is one of YAML's own. */
  declare types?: readonly string[];
  declare anchor?: string;
  /** For an alias, the value that has its anchor. */
  declare target?: Syntax;
  #members?: Syntax[] | MemberReader;
  #firstEvent = 0;

  /** A `pair` is a struct without braces, as in `[a: 1]`. */
  constructor(
    public kind: "scalar" | "alias" | "list" | "struct",
    public style: "plain" | "quoted" | "block" | "flow" | "pair",
    readonly version: Version,
    at: number,
  ) {
    this.head =
      this.headEnd =
      this.start =
      this.end =
        at;
  }

  /** What is written in a list or a struct. */
  get members(): Syntax[] | undefined {
    const members = this.#members;
    if (typeof members === "function") members(this, this.#firstEvent);
    return this.#members as Syntax[] | undefined;
  }

  set members(members: Syntax[]) {
    this.#members = members;
  }

  /** Leaves it to `read` to set the members, when they are first asked for. */
  deferMembers(read: MemberReader, firstEvent: number): void {
    this.#members = read;
    this.#firstEvent = firstEvent;
  }
}
