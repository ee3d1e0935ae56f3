// What a motion list holds. Its three forms and two patches all follow this.
import {
  FormatError,
  hash40,
  hashHex,
  hashLabel,
  type Key,
  keyText,
  makeScalar,
  Origin,
  Param,
  placeOf,
  suggest,
  toHash,
  type Value,
} from "../../lib/plugin/mod.ts";

/** The type of a scalar, or of a container. */
export type Shape = "hash" | "u8" | "bool" | { item: Shape } | StructShape;

/** A struct with fixed keys. */
export interface StructShape {
  fields: Record<string, Shape>;
  isNullable?: boolean;
}

/** The flags, from bit 0 up. */
export const FLAGS = [
  ..."turn loop move fix_trans fix_rot fix_scale".split(" "),
  ..."40 80 100 200 400 800 1000 2000".split(" ").map((bit) => `unk_${bit}`),
];
/** Older text files end before these. */
const LATER_FLAGS = FLAGS.slice(11);

/** The block that may end a motion. */
export const EXTRA: StructShape = {
  fields: {
    xlu_start: "u8",
    xlu_end: "u8",
    cancel_frame: "u8",
    no_stop_intp: "bool",
  },
  isNullable: true,
};

/** One motion. */
export const MOTION: StructShape = {
  fields: {
    game_script: "hash",
    flags: { fields: Object.fromEntries(FLAGS.map((name) => [name, "bool"])) },
    blend_frames: "u8",
    animations: { item: { fields: { name: "hash", unk: "u8" } } },
    scripts: { item: "hash" },
    extra: EXTRA,
  },
};

/** The most that the reference library reads or writes for one motion. */
export const MOST_ANIMATIONS = 3;

/** The error for a node that is not what its place needs. */
export function misfit(node: Param, reason: string): FormatError {
  return new FormatError(
    `Cannot use ${node.path || "the root"} for a motion list: ${reason}`,
    placeOf(node),
  );
}

/** A container's members. */
export function entriesOf(
  node: Param,
  type: "list" | "struct",
): [Key, Param][] {
  if (node.type !== type) throw misfit(node, `expected a ${type}`);
  return node.entries();
}

/** A struct's members, whose keys must be among some names, and include others. */
export function fieldsOf(
  node: Param,
  names: string[],
  required: string[] = [],
): Record<string, Param> {
  const fields: Record<string, Param> = {};
  for (const [key, member] of entriesOf(node, "struct")) {
    const name = keyText(key);
    if (!names.includes(name)) {
      const hint = suggest(name, names);
      throw misfit(member, `expected one of ${names.join(", ")}${hint}`);
    }
    if (fields[name]) throw misfit(member, "it is there twice");
    fields[name] = member;
  }
  const missing = required.find((name) => !fields[name]);
  if (missing) throw misfit(node, `it lacks ${missing}`);
  return fields;
}

/** Whether a motion has nothing to play, as when its name is misspelt in a patch. */
export function isBare(motion: Param): boolean {
  return motion.get("game_script").value === 0 &&
    motion.get("animations").length + motion.get("scripts").length === 0;
}

/** Whether a field is absent or null. */
export const isUnset = (node?: Param): boolean => !node || node.type === "null";

/** The hash of a name or of hex text, which was found at a node. */
export function hashAt(node: Param, name: Key): number {
  try {
    return typeof name === "number" ? name : toHash(name);
  } catch {
    throw misfit(node, `${name} is not 0x and up to 10 hex digits`);
  }
}

/** A hash as a text file has it. The loader knows no labels, so a name must hash to it. */
export function hashText(hash: number): string {
  const label = hashLabel(hash);
  return hash40(label) === hash ? label : hashHex(hash);
}

/** A scalar's value as a type. */
export function valueOf(node: Param, type: "hash" | "u8" | "bool"): Value {
  if (node.type === type) return node.value;
  if (type === "hash" && node.type === "str") return hashAt(node, String(node));
  const isWhole = /^(int|[iu]\d+)$/.test(node.type), value = +String(node);
  const end = { hash: 2 ** 40, u8: 256, bool: 0 }[type];
  if (isWhole && value >= 0 && value < end) return value;
  const wanted = {
    hash: "a name or a hash",
    u8: "a whole number from 0 to 255",
    bool: "true or false",
  };
  throw misfit(node, `expected ${wanted[type]}`);
}

/** A node of a shape that is all zeros. A nullable struct in it is null. */
export function zeroOf(shape: Shape, isTop = true): Param {
  if (typeof shape === "string") {
    return makeScalar(shape, shape === "bool" ? false : 0);
  }
  if ("item" in shape) return Param.list();
  if (shape.isNullable && !isTop) return Param.from(null);
  return Param.struct(
    Object.entries(shape.fields).map(([name, field]) =>
      [name, zeroOf(field, false)] as const
    ),
  );
}

/** A struct's members by the hash of their keys, which must not repeat. */
export function byHash(struct: Param): Map<number, Param> {
  const found = new Map<number, Param>();
  for (const [key, node] of entriesOf(struct, "struct")) {
    const hash = hashAt(node, key);
    if (found.has(hash)) throw misfit(node, "the motion is there twice");
    found.set(hash, node);
  }
  return found;
}

/** The untyped tree that a list was made from, which gives errors their lines. */
export class Source extends Origin {
  readonly #nodes: Param[] = [];

  constructor(readonly root: Param) {
    super(Origin.of(root)?.file, Origin.of(root)?.time);
  }

  /** Gives a node of that tree a number. */
  number(node: Param): number {
    return this.#nodes.push(node) - 1;
  }

  override locate(at: number) {
    const { line, column, offset } = placeOf(this.#nodes[at]);
    return { line, column, offset };
  }
}

function typed(node: Param, shape: Shape, source: Source): Param {
  const at = source.number(node);
  if (typeof shape === "string") {
    return source.scalar(at, shape, valueOf(node, shape));
  }
  if ("item" in shape) {
    const nodes = entriesOf(node, "list")
      .map(([, item]) => typed(item, shape.item, source));
    return source.list(at, { members: { nodes } });
  }
  if (shape.isNullable && isUnset(node)) return source.scalar(at, "null", null);
  const keys = Object.keys(shape.fields);
  const required = keys.filter((key) => !LATER_FLAGS.includes(key));
  const fields = fieldsOf(node, keys, required);
  if (fields.animations?.type === "list") {
    if (fields.animations.length > MOST_ANIMATIONS) {
      throw misfit(fields.animations, `expected at most ${MOST_ANIMATIONS}`);
    }
  }
  const nodes = keys.map((key) =>
    fields[key]
      ? typed(fields[key], shape.fields[key], source)
      : source.scalar(at, "bool", false)
  );
  return source.struct(at, { members: { keys, nodes } });
}

/** Checks a tree from any format, and gives it with the types of a motion list. */
export function typedList(root: Param): Param {
  const source = new Source(root), keys = ["motion_path", "list"];
  const { motion_path, list } = fieldsOf(root, keys, keys);
  const motions = byHash(list);
  const members = {
    keys: [...motions.keys()],
    nodes: [...motions.values()].map((one) => typed(one, MOTION, source)),
  };
  const nodes = [
    typed(motion_path, "hash", source),
    source.struct(source.number(list), { members }),
  ];
  return source.struct(source.number(root), { members: { keys, nodes } });
}
