import type { ParamClass } from "./classes/names.ts";
import { now } from "./clock.ts";
import { RESHAPED } from "./edit.ts";
import { type Place, ValueError } from "./errors.ts";
import { Deferred, type ParamContainer } from "./nodes/container.ts";
import { isContainer } from "./nodes/is_container.ts";
import { ParamList } from "./nodes/list.ts";
import { ParamScalar } from "./nodes/scalar.ts";
import { ParamStruct } from "./nodes/struct.ts";
import type { Param } from "./param.ts";
import type { Key, ParamType, Plain, ScalarType, Value } from "./types.ts";

/** A container's children. A struct's also have keys, which may be shared. */
export interface Members {
  /** The children, each without a parent. */
  nodes: Param[];
  /** One key for each child of a struct. The array is never changed. */
  keys?: readonly Key[];
}

/** The items of a long list, which can be made one at a time. */
export interface LazyItems {
  /** The origin's number for each item. */
  readonly positions: ArrayLike<number>;
  /** The type of the item with a number. */
  type(at: number): ParamType;
  /** Makes the item with a number: a new node on every call. */
  node(at: number): Param;
  /**
   * A quick `Origin.matches` for `count` items from `index` on, and as many from
   * `otherIndex` on in a list of another file. False is always safe.
   */
  matches?(
    index: number,
    other: this,
    otherIndex: number,
    count: number,
  ): boolean;
  /**
   * The value under a key in each item, without making nodes. It gives nothing
   * unless every item has the key once, with a scalar of one type.
   */
  column?(key: Key): { type: ScalarType; values: Value[] } | undefined;
}

/** What a codec or store may know about a container that it reads. */
export interface ContainerTraits {
  /** The children. Without them, `expand` is asked when they are reached. */
  members?: Members;
  /** The last update, in microseconds since 1970. */
  stamp?: number;
  /** The name of the class that the node was stored with. */
  className?: string;
  /** The class to make it an instance of. Its fields are checked when reached. */
  class?: ParamClass;
}

/**
 * What nodes were read from. A codec or store needs one only to make nodes when
 * they are reached, to give errors a line or an offset, or to write back what
 * was not edited exactly as it came. Each node carries a number, `at`, whose
 * meaning is the origin's own: often an offset.
 *
 * @example
 * ```ts
 * import { Origin } from "@paramkit/core/plugin";
 * import assert from "node:assert/strict";
 *
 * class Lines extends Origin {
 *   override locate(at: number) {
 *     return { line: at };
 *   }
 * }
 *
 * const node = new Lines("speeds.txt").scalar(7, "f64", 1.5);
 * assert.equal(Origin.isEdited(node), false);
 * node.value = 2;
 * assert.equal(Origin.isEdited(node), true);
 * ```
 */
export class Origin {
  /** The file, for messages. */
  readonly file: string | undefined;
  /** The last-updated time of nodes with none of their own, in microseconds. */
  readonly time: number;
  /**
   * For a table: whether its cells are free of a spreadsheet program's changes, such
   * as a misread number, so that `fill` does not look for any. CSV's `exact` option sets it.
   */
  declare readonly takesCellsLiterally?: boolean;

  /** Makes an origin, by default with the present time. */
  constructor(file?: string, time: number = now()) {
    this.file = file;
    this.time = time;
  }

  /** The origin of a node, or of the node that it is a copy of. */
  static of(node: Param): Origin | undefined {
    return node._origin;
  }

  /** Whether anything in a node was edited since it was read, or it is new. */
  static isEdited(node: Param): boolean {
    return node._state !== 0;
  }

  /** Whether a container's own members were added, removed, moved or replaced. */
  static isReshaped(node: Param): boolean {
    return (node._state & RESHAPED) !== 0;
  }

  /** A container's edited children, with their indexes. It makes no nodes. */
  static editedIn(node: Param): [number, Param][] {
    const { _nodes, _sparse } = node as ParamContainer;
    const edited: [number, Param][] = [];
    _nodes?.forEach((child, at) => child._state && edited.push([at, child]));
    return _sparse?.reached.filter(([, child]) => child._state) ?? edited;
  }

  /** The last update of a node that has its own, in microseconds since 1970. */
  static stampOf(node: Param): number | undefined {
    return node._stamp;
  }

  /** The fingerprint of an unedited container, if its origin gives one. */
  static fingerprintOf(node: Param): string | undefined {
    if (node._state !== 0 || !isContainer(node)) return undefined;
    return node._origin?.fingerprint(node._at);
  }

  /** The number that this origin gave a node, or -1 if it is not from here. */
  positionOf(node: Param): number {
    return node._origin === this ? node._at : -1;
  }

  /** Makes a scalar as read. The value must already fit the type. */
  scalar(at: number, type: ScalarType, value: Value, stamp?: number): Param {
    const node = new ParamScalar(type, value, this, at);
    if (stamp !== undefined) node._stamp = stamp;
    return node;
  }

  /** Makes a list as read. */
  list(at: number, traits?: ContainerTraits): ParamList {
    return make(ParamList, new Deferred(this, at), traits);
  }

  /** Makes a struct as read. */
  struct(at: number, traits?: ContainerTraits): ParamStruct {
    return make(ParamStruct, new Deferred(this, at), traits);
  }

  /** Makes the children of the container at `at`: new nodes on every call. */
  expand(at: number): Members {
    throw new TypeError(`${this.constructor.name} cannot expand node ${at}`);
  }

  /**
   * The items of the list at `at`, if it is long enough that they should be made
   * one at a time. Reaching, editing or comparing a few then makes only those.
   */
  lazyItems?(at: number): LazyItems | undefined;

  /**
   * The members under one key of the struct at `at`, made apart from the rest. It
   * lets a path pick one row of a table without every row's nodes being made.
   */
  peek?(at: number, key: Key): Param[];

  /** The line and column, or the byte offset, of the node at `at`. */
  locate(_at: number): Place {
    return {};
  }

  /**
   * Text that stands for the whole content of the container at `at`, across
   * origins. Two containers with one fingerprint are taken to be equal.
   */
  fingerprint(_at: number): string | undefined {
    return undefined;
  }

  /**
   * Whether the node at `at` is sure to have the same type, content, order and
   * annotations as one of `other`, an origin of the same class. It makes no nodes,
   * so that `diff` and `merge` skip what two files share. False is always safe.
   */
  matches?(at: number, other: this, otherAt: number): boolean;

  /**
   * For a format whose text carries no types: reads the scalar at `at` as the
   * type that `fill` finds in its target, or throws a `ParamError` whose reason
   * says why not. `current` is the value that it would replace, to be given back
   * if the text is only another spelling of it. A list of structs from such an
   * origin is filled in as a table: rows are matched, and a key may be a path.
   */
  readAs?(at: number, type: ScalarType, current?: Value): Value;

  /**
   * What the file says of the node at `at` that the tree does not hold, in words
   * such as "the tag !degrees", or empty text. `diff` warns when it changes, and
   * `merge` takes a change of it for an edit.
   */
  annotation?(at: number): string;

  /** What `toJSON()` gives for the container at `at`, if there is a fast way. */
  plain(_at: number): Plain | undefined {
    return undefined;
  }
}

function make<T extends ParamList | ParamStruct>(
  base: new (deferred: never) => T,
  deferred: Deferred,
  traits: ContainerTraits | undefined,
): T {
  if (!traits) return new base(deferred as never);
  const wanted = traits.class ?? base;
  if (wanted !== base && !(wanted.prototype instanceof base)) {
    throw new ValueError(
      `Cannot load a ${wanted.name}: it was stored as a ${base.name}, which the class does not extend`,
      { file: deferred.origin?.file },
    );
  }
  // A subclass's own constructor is for new instances, and does not run.
  const node: T = Reflect.construct(base, [deferred], wanted);
  node._stamp = traits.stamp;
  node._className = traits.className ?? node._className;
  if (traits.members) node._expand(traits.members);
  return node;
}
