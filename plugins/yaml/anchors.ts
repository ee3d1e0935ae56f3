// Decides which members of an edited struct still come from a merge key or an alias.
import {
  isContainer,
  type Key,
  Origin,
  type Param,
} from "../../lib/plugin/mod.ts";
import { resolvedMembers, type YamlDocument } from "./document.ts";
import { mergeSources } from "./parse.ts";
import type { Syntax } from "./syntax.ts";

/** The anchors of a text, as they stand in an edited tree. */
export class Anchors {
  readonly #nodes = new Map<Syntax, Param | undefined>();

  constructor(readonly document: YamlDocument, root: Param) {
    this.#nodes.set(document.parsed.root, root);
  }

  /** The node that is in the place of a written value. */
  current(syntax: Syntax): Param | undefined {
    if (this.#nodes.has(syntax)) return this.#nodes.get(syntax);
    const parent = syntax.parent && this.current(syntax.parent);
    const entries = parent && isContainer(parent) ? parent.entries() : [];
    const found = entries.find(([key, child]) =>
      this.document.syntaxOf(child) === syntax || key === syntax.key
    )?.[1];
    this.#nodes.set(syntax, found);
    return found;
  }

  /** The members of a struct that must be written, since `sources` do not supply them. */
  #overrides(node: Param, sources: Syntax[]): [Key, Param][] {
    const syntax = this.document.syntaxOf(node);
    const written = new Set(syntax?.members?.map(({ key }) => key));
    const brought = new Set(sources.flatMap(resolvedMembers));
    const values = new Map(
      sources.toReversed().flatMap((source) => {
        const now = this.current(source);
        return now?.type === "struct" ? now.entries() : [];
      }),
    );
    return node.entries().filter(([key, child]) => {
      if (written.has(key as string)) return true;
      const own = this.document.syntaxOf(child)!;
      const isUntouched = brought.has(own) && own.key === key &&
        !Origin.isEdited(child);
      return !isUntouched && !values.get(key)?.equals(child);
    });
  }

  /** The members to write in a struct with merge keys, including those keys where they were. */
  membersBesideMerge(node: Param): [Key, Param][] | undefined {
    const { document } = this, at = document.positionOf(node);
    const syntax = document.syntax(at);
    const merges = document.children(at).filter((one) =>
      document.syntax(one).isMerge
    );
    if (merges.length === 0) return undefined;
    const sources = merges.flatMap((one) => mergeSources(document.syntax(one)));
    const entries = this.#overrides(node, sources);
    for (const merge of merges.toReversed()) {
      const before = entries.findLastIndex(([, child]) => {
        const own = document.syntaxOf(child);
        return own?.parent === syntax && own.head < document.syntax(merge).head;
      });
      entries.splice(before + 1, 0, ["<<", document.node(merge)]);
    }
    return entries;
  }

  /** The members of an edited alias that differ, if a merge key can bring the rest. */
  overridesOfAlias(node: Param, alias: Syntax): [Key, Param][] | undefined {
    const source = alias.target && this.current(alias.target);
    const canMerge = source?.type === "struct" &&
      this.document.syntaxOf(node) === alias &&
      source.keys().every((key) => node.has(key));
    return canMerge ? this.#overrides(node, [alias.target!]) : undefined;
  }
}
