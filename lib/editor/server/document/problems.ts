import { type Param, PathError } from "../../../tree/mod.ts";
import type { Issue } from "../../../validate/issue.ts";
import type { Problem } from "../../protocol.ts";
import { addressOf } from "../address.ts";

function nodeOf(tree: Param, { path, param }: Issue): Param | undefined {
  try {
    if (path !== undefined) return tree.select(path)[0];
  } catch (error) {
    if (!(error instanceof PathError)) throw error;
  }
  return param && tree.type === "struct" ? tree.getAll(param)[0] : undefined;
}

/** A tree's issues, each listed under its node and every container above that. */
export class Problems {
  readonly all: Problem[] = [];
  readonly #within = new Map<Param, Problem[]>();

  constructor(tree: Param, issues: readonly Issue[]) {
    const errorsFirst = issues.toSorted((a, b) =>
      +(a.level === "warn") - +(b.level === "warn")
    );
    for (const issue of errorsFirst) {
      const node = nodeOf(tree, issue);
      const { level, message } = issue;
      const problem = { level, message, address: node && addressOf(node) };
      this.all.push(problem);
      for (let up = node; up; up = up.parent) {
        if (!this.#within.has(up)) this.#within.set(up, []);
        this.#within.get(up)!.push(problem);
      }
    }
  }

  within(node: Param): Problem[] {
    return this.#within.get(node) ?? [];
  }
}
