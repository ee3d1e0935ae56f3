import {
  aType,
  describe,
  fit,
  isContainer,
  type Key,
  Misfit,
  nameOf,
  pairKeys,
  type Param,
  type ParamContainer,
  ParamList,
  ParamScalar,
  ParamStruct,
  placeOf,
  readValue,
  type ScalarType,
  toPlain,
  ValueError,
} from "./mod.ts";

/** The nodes whose types a value may take, best first. Found only on need. */
type Models = () => IteratorObject<Param, void>;

/** Types that plain formats cannot tell from text, so text may stand for them. */
const SPELT = new Set(["hash", "date", "datetime", "quantity"]);

function mismatch(source: Param, model: Param, reason: string): ValueError {
  const what = isContainer(source)
    ? aType(source._type)
    : describe(source.value);
  return new ValueError(
    `Cannot set ${nameOf(model)} to ${what}: ${reason}`,
    placeOf(source),
  );
}

function convert(source: Param, type: ScalarType): Param | Misfit {
  if (source._type === type) return source.clone();
  const plain = toPlain(source);
  const value = typeof plain === "string" && SPELT.has(type)
    ? readValue(type, plain)
    : fit(type, plain);
  return value instanceof Misfit ? value : new ParamScalar(type, value);
}

function retype(source: Param, models: Models): Param {
  const first = models().next().value;
  if (!first || first._type === "null" || source._type === "null") {
    return source.clone();
  }
  if (!isContainer(source)) {
    const model = models().find((node) => !isContainer(node));
    const typed = model && convert(source, model._type as ScalarType);
    if (typed && !(typed instanceof Misfit)) return typed;
    const reason = typed?.reason ?? `it is ${aType(first._type)}`;
    throw mismatch(source, model ?? first, reason);
  }
  const alike = () =>
    models().filter((node): node is ParamContainer =>
      node._type === source._type
    );
  const model = alike().next().value;
  if (!model) throw mismatch(source, first, `it is ${aType(first._type)}`);
  if (source._type === "list") {
    return new ParamList(
      source._children.map((item, at) =>
        retype(item, function* () {
          if (at < model.length) yield model._children[at];
          for (const list of alike()) yield* list._children;
        })
      ),
    );
  }
  const pairs = pairKeys(source._keys, model._keys);
  return new ParamStruct(source._children.map((member, at): [Key, Param] => {
    const key = model._keys[pairs[at]] ?? source._keys[at];
    return [
      key,
      retype(member, function* () {
        if (pairs[at] >= 0) yield model._children[pairs[at]];
        for (const struct of alike()) yield* struct.getAll(key);
      }),
    ];
  }));
}

/** Makes `target` equal to `source` with as few edits as it can. */
export function assign(target: Param, source: Param): void {
  if (target._type !== source._type) target.become(source);
  else if (!isContainer(target) || !isContainer(source)) {
    if (!target.equals(source)) target.value = source.value;
  } else {
    const [old, next] = [target._children, source._children];
    const [oldKeys, keys] = [target._keys, source._keys];
    const pairs = target._type === "struct"
      ? pairKeys(keys, oldKeys)
      : next.map((_, at) => at < old.length ? at : -1);
    const nodes = next.map((node, at) => {
      if (pairs[at] < 0) return node.clone();
      assign(old[pairs[at]], node);
      return old[pairs[at]];
    });
    const same = old.length === next.length &&
      pairs.every((from, at) => from === at);
    const kept = keys.map((key, at) => oldKeys[pairs[at]] ?? key);
    if (!same) target._splice(0, old.length, nodes, kept);
  }
}

/**
 * Gives `target` the values of `source` while keeping its own types, so that a
 * tree which went through plain JSON gets them back. A new row or key takes its
 * types from the others like it. Nothing changes if a value does not fit.
 *
 * @example
 * ```ts
 * import { fill, Param } from "@paramkit/core";
 * import assert from "node:assert/strict";
 *
 * const table = Param.list([{ weight: Param.f32(98) }]);
 * fill(table, Param.from([{ weight: 100 }, { weight: 75 }]));
 * assert.equal(table.at("[1].weight").type, "f32");
 * ```
 */
export function fill(target: Param, source: Param): void {
  assign(target, retype(source, () => [target].values()));
}
