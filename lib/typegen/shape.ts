import { isContainer, isHex, keyText, type Param } from "../tree/mod.ts";

/** A key that some of a shape's structs have. */
export interface Member {
  shape: Shape;
  /** How many of the structs have it. */
  count: number;
  isRepeated: boolean;
}

/** A summary of all the nodes in one place, such as one field of every row. */
export class Shape {
  /** The types of the scalars. */
  readonly types = new Set<string>();
  readonly labels = new Set<string>();
  readonly units = new Set<string>();
  readonly members = new Map<string, Member>();
  structs = 0;
  /** The items of the lists, if there are lists. */
  items?: Shape;
  hasBigInt = false;
  hasHexKey = false;

  /** Adds a node to the summary. */
  add(node: Param): this {
    if (!isContainer(node)) this.#addScalar(node);
    else if (node.type === "struct") this.#addStruct(node);
    else {
      this.items ??= new Shape();
      for (const item of node) this.items.add(item);
    }
    return this;
  }

  #addScalar(node: Param): void {
    const { type, value } = node;
    this.types.add(type);
    if (typeof value === "bigint") this.hasBigInt = true;
    if (type === "hash" && !isHex(`${node}`)) this.labels.add(`${node}`);
    if (type === "quantity") this.units.add((value as { unit: string }).unit);
  }

  #addStruct(node: Param): void {
    this.structs++;
    const seen = new Set<string>();
    for (const [key, child] of node.entries()) {
      const name = keyText(key);
      if (typeof key === "number" && isHex(name)) this.hasHexKey = true;
      const member = this.members.get(name) ??
        { shape: new Shape(), count: 0, isRepeated: false };
      this.members.set(name, member);
      if (seen.has(name)) member.isRepeated = true;
      else member.count++;
      seen.add(name);
      member.shape.add(child);
    }
  }
}
