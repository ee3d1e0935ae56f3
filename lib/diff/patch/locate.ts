import { childAt, childrenOf, keysOf } from "../../tree/internal.ts";
import { isContainer } from "../../tree/mod.ts";
import type { Param, ParamContainer } from "../../tree/mod.ts";
import type { RouteStep } from "../change.ts";
import { MemberIndex, plainHash } from "../route.ts";

type Where = NonNullable<Extract<RouteStep, { index: number }>["where"]>;

/** Follows steps in a tree, without labels. Looking up every row takes linear time. */
export class Locator {
  readonly #members = new Map<Param, MemberIndex>();
  readonly #rows = new Map<Param, Map<string, Map<string, Param[]>>>();

  #membersOf(struct: ParamContainer): MemberIndex {
    const known = this.#members.get(struct);
    return known ??
      this.#members.set(struct, new MemberIndex(struct)).get(struct)!;
  }

  #fields(row: Param | undefined, where: Where): Param[] | undefined {
    if (row?.type !== "struct") return undefined;
    const struct = row as ParamContainer;
    const fields = where.map(({ key }) =>
      childrenOf(struct)[
        keysOf(struct).findIndex((own) =>
          typeof own === typeof key
            ? own === key
            : plainHash(own) === plainHash(key)
        )
      ]
    );
    return fields.every((node) => node && !isContainer(node))
      ? fields
      : undefined;
  }

  #matches(row: Param | undefined, where: Where): boolean {
    return this.#fields(row, where)?.every((node, at) =>
      node.type === "hash"
        ? node.value === plainHash(where[at].text)
        : `${node}` === where[at].text
    ) ?? false;
  }

  /** Every row of a list that has some fields. */
  rows(list: ParamContainer, where: Where): Param[] {
    if (!this.#rows.has(list)) this.#rows.set(list, new Map());
    const indexes = this.#rows.get(list)!;
    const name = JSON.stringify(where.map(({ key }) => key));
    if (!indexes.has(name)) {
      const hashes = (row: Param) =>
        `${
          this.#fields(row, where)?.map((node) =>
            node.type === "hash" ? node.value : plainHash(`${node}`)
          )
        }`;
      indexes.set(name, Map.groupBy(childrenOf(list), hashes));
    }
    const alike = indexes.get(name)!.get(
      `${where.map(({ text }) => plainHash(text))}`,
    );
    return alike?.filter((row) => this.#matches(row, where)) ?? [];
  }

  /** The children that a step may mean. A row is first sought where it used to be. */
  follow(node: Param, step: RouteStep): Param[] {
    if (!isContainer(node) || ("key" in step) !== (node.type === "struct")) {
      return [];
    }
    if ("key" in step) {
      const all = this.#membersOf(node).find(step.key);
      const found = step.repeat === undefined
        ? all
        : all.slice(step.repeat, step.repeat + 1);
      return found.map((at) => childAt(node, at)!);
    }
    const row = childAt(node, step.index);
    if (!step.where) return row ? [row] : [];
    return this.#matches(row, step.where)
      ? [row!]
      : this.rows(node, step.where);
  }
}
