import { limits } from "../../plugin/limits.ts";
import {
  childrenOf,
  hasDistinctKeys,
  keysOf,
  positionInOrigin,
} from "../../tree/internal.ts";
import {
  isContainer,
  type Key,
  Origin,
  type Param,
  type ParamContainer,
  type ParamScalar,
  recall,
  remember,
  stampOf,
  ValueError,
} from "../../tree/mod.ts";
import { attachmentOf } from "../files/attachment.ts";
import type { Mention } from "./chunk.ts";
import {
  DISTINCT,
  HAS_CLASS,
  HAS_FILE,
  KEYS,
  REBASED,
  STAMPED,
  VALUES,
} from "./format.ts";
import { scanBody } from "./items.ts";
import { holds, layoutOf, layouts, marks, WIDE } from "./layouts.ts";
import { checkName, TAGS, writeKey, writeScalar } from "./scalars.ts";
import { writeBytes, writeSequence } from "./sequence_write.ts";
import type { Form, Layout } from "./sequence_write.ts";
import { RecordOrigin, type Tally } from "./tree_read.ts";
import { type Piece, Writer } from "./writer.ts";

/** A container's body, which is reused until the container is edited. */
interface Written extends Piece, Tally {
  base: number;
}

/** The key under which a container remembers its body. */
const WRITTEN = {};

/** A struct with more keys than this is worth marking as `DISTINCT`. */
const WIDE_STRUCT = 512;

const KEY_FORM: Form<Key> = {
  kind: KEYS,
  inline: 24,
  least: 768,
  put: writeKey,
};

/** The body of a container that is as it was last committed or loaded. */
function knownBody(node: ParamContainer): Written | undefined {
  const origin = Origin.of(node);
  if (Origin.isEdited(node) || !(origin instanceof RecordOrigin)) {
    return recall(node, WRITTEN);
  }
  const body = origin.bodies[positionInOrigin(node)];
  const mentions: Mention[] = [];
  scanBody(body, mentions);
  const bytes = body.chunk.data!.subarray(body.start, body.end);
  const { weight, height } = body;
  return { bytes, mentions, weight, height, base: origin.time };
}

/**
 * The time that a container's children are stored without. It is stated outside
 * the body, so that equal data which was read or made later has the same bytes.
 */
export function baseOf(node: Param): number {
  const origin = Origin.of(node);
  if (origin || !isContainer(node)) {
    return Math.round(origin?.time ?? stampOf(node));
  }
  const known = recall<Written>(node, WRITTEN) ?? layouts.get(childrenOf(node));
  if (known) return known.base;
  let base = stampOf(node);
  for (const child of childrenOf(node)) base = Math.min(base, stampOf(child));
  return Math.round(base);
}

function pastLimit(what: string): ValueError {
  return new ValueError(`Cannot commit the tree: it ${what}`);
}

function checkLevels(levels: number): void {
  if (levels <= limits.depth) return;
  throw pastLimit(`nests past the limit of ${limits.depth} levels`);
}

/**
 * Writes trees. What has not changed since it was written or read is reused, though
 * a stamp is still compared for each child of an edited container. A tree that is
 * read anew from a file is encoded in full. A struct's keys are stored apart from
 * its values, so that the rows of a table share them.
 */
export class TreeWriter extends Writer {
  /** The base time of the container that is being written. */
  base = 0;
  #depth = 0;
  /** The last list of keys of each length, as the rows of a table share theirs. */
  readonly #shapes = new Map<number, Piece & { keys: readonly Key[] }>();
  readonly #form: Form<Param> = {
    kind: VALUES,
    inline: 160,
    least: 448,
    put: (_, node) => this.node(node),
    marks,
    holds,
  };

  /** Writes a node, and adds it to the weight and the height. */
  node(node: Param): void {
    const tagAt = this.length;
    const isBranch = isContainer(node);
    const base = isBranch ? baseOf(node) : this.base;
    const stamp = Math.round(stampOf(node));
    let tag = 0;
    this.byte(0);
    if (stamp !== base) {
      tag |= STAMPED;
      this.#time(stamp);
    }
    if (base !== this.base) {
      tag |= REBASED;
      this.#time(base);
    }
    this.weight++;
    if (isBranch) this.#container(node, base);
    tag |= isBranch
      ? TAGS.get(node.type)!
      : writeScalar(this, node as ParamScalar);
    this.bytes[tagAt] = tag;
  }

  /** Writes a tree with its base time. */
  root(node: Param): void {
    this.#time(this.base = baseOf(node));
    this.node(node);
  }

  #time(micros: number): void {
    const most = Number.MAX_SAFE_INTEGER;
    this.f64(Math.max(-most, Math.min(micros, most)));
  }

  #container(node: ParamContainer, base: number): void {
    const { weight, height, base: outerBase } = this;
    const known = knownBody(node);
    checkLevels(++this.#depth);
    if (known) this.piece(known);
    else {
      this.base = base;
      this.#body(node);
      this.base = outerBase;
    }
    this.#depth--;
    this.weight = weight + (known ?? this).weight;
    this.height = Math.max(height, (known ?? this).height);
    // What is reused was not walked, and may now lie deeper than it did.
    checkLevels(this.#depth + this.height);
  }

  /** Writes a container's body, and leaves its own weight and height. */
  #body(node: ParamContainer): void {
    const { base, length: start } = this;
    const firstMention = this.mentions.length;
    const nodes = childrenOf(node);
    const name = node.className;
    const file = name === undefined ? undefined : attachmentOf(node);
    const old = layoutOf(nodes);
    const isDistinct = nodes.length > WIDE_STRUCT && hasDistinctKeys(node);
    this.byte(
      (name === undefined ? 0 : HAS_CLASS) | (file ? HAS_FILE : 0) |
        (isDistinct ? DISTINCT : 0),
    );
    if (name !== undefined) {
      this.text(checkName(node, "class's name", name));
      this.mentions.push(name);
    }
    const keys = node.type === "struct"
      ? this.#keys(keysOf(node), old?.keys)
      : undefined;
    const values = writeSequence(this, nodes, this.#form, old?.values);
    if (file) writeBytes(this, file);
    if (this.weight >= limits.nodes) {
      throw pastLimit(`has more than the limit of ${limits.nodes} nodes`);
    }
    this.uint(this.weight);
    this.uint(++this.height);
    if (values && values.runs.length >= WIDE) {
      layouts.set(nodes, { base, keys, values });
    }
    if (values || file) {
      const { weight, height } = this;
      const piece = this.since(start, firstMention);
      remember<Written>(node, WRITTEN, { ...piece, weight, height, base });
    }
  }

  #keys(keys: readonly Key[], old?: Layout<Key>): Layout<Key> | undefined {
    const last = old ? undefined : this.#shapes.get(keys.length);
    if (last?.keys.every((key, at) => key === keys[at])) {
      this.piece(last);
      return undefined;
    }
    const [start, firstMention] = [this.length, this.mentions.length];
    const layout = writeSequence(this, keys, KEY_FORM, old);
    this.#shapes.set(keys.length, { ...this.since(start, firstMention), keys });
    return layout;
  }
}

/** A tree's weight. Its records are remembered, so a commit repeats no work. */
export function weigh(tree: Param): number {
  const out = new TreeWriter();
  out.root(tree);
  return out.weight;
}
