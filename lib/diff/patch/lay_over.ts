// A patch laid over its base, and the way back from an edit to the patch.
import type { PatchFormat } from "../../plugin/patch/format.ts";
import type {
  Layered,
  LayerOptions,
  PatchToSave,
} from "../../plugin/patch/layer.ts";
import { patchFormatOf } from "../../plugin/patch/names.ts";
import { childrenOf, keysOf } from "../../tree/internal.ts";
import { fileOf, isContainer, pairKeys, Param } from "../../tree/mod.ts";
import { diff } from "../diff.ts";
import { carry } from "./carry.ts";
import { toPatch } from "./file.ts";
import { PatchLog } from "./log.ts";
import { makePatch, patch } from "./patch.ts";
import { rowNameOptions } from "./row_names.ts";

/**
 * The patch `made`, in the order of an older one and with those of its entries
 * that still hold. An entry that equals the base is kept, since it overrides other mods.
 */
function refit(
  old: Param | undefined,
  made: Param | undefined,
  edited: Param | undefined,
  format: PatchFormat,
): Param | undefined {
  if (!old || !edited || old.type !== edited.type) return made?.clone();
  if (made && made.type !== old.type) return made.clone();
  if (!isContainer(old) || !isContainer(edited)) {
    return (made ?? (old.equals(edited) ? old : undefined))?.clone();
  }
  const [was, now] = [childrenOf(old), childrenOf(edited)];
  const fresh = made && isContainer(made) ? made : undefined;
  const is = fresh ? childrenOf(fresh) : [];
  if (old.type === "list") {
    const holds = (item: Param) => !!format.isPlaceholder?.(item);
    const real = (item?: Param) => item && !holds(item) ? item : undefined;
    const spare = is.find(holds) ?? was.find(holds);
    const length = Math.max(
      Math.min(was.length, now.length),
      is.findLastIndex(real) + 1,
    );
    const items = Array.from(
      { length },
      (_, at) => refit(real(was[at]), real(is[at]), now[at], format),
    );
    if (!items.some(Boolean) && was.some(real)) return undefined;
    const filled = items.map((item) => item ?? spare?.clone());
    return filled.every((item) => item !== undefined)
      ? Param.list(filled)
      : made?.clone();
  }
  const keys = fresh ? keysOf(fresh) : [];
  const inMade = [...pairKeys(keysOf(old), keys)];
  const inEdited = [...pairKeys(keysOf(old), keysOf(edited))];
  const paired = new Set(inMade);
  const members = [
    ...keysOf(old).flatMap((key, at) => {
      const node = refit(was[at], is[inMade[at]], now[inEdited[at]], format);
      return node ? [[key, node] as const] : [];
    }),
    ...is.flatMap((node, at) =>
      paired.has(at) ? [] : [[keys[at], node.clone()] as const]
    ),
  ];
  return members.length > 0 || was.length === 0
    ? Param.struct(members)
    : undefined;
}

/** Whether a patch in some format turns one tree into another. */
function gives(
  format: PatchFormat,
  base: Param,
  tree: Param,
  edited: Param,
): boolean {
  const result = base.clone();
  format.apply(result, tree, new PatchLog(() => {}).context("patch"));
  return result.equals(edited, { ordered: false });
}

/** The patch from one tree to another, of the kind that a file's name asks for. */
export function patchOf(
  base: Param,
  edited: Param,
  file: string,
  options: LayerOptions,
  namedIn: readonly Param[] = [],
): PatchToSave {
  const format = patchFormatOf(file, options.registry);
  if (!format) return { tree: toPatch(diff(base, edited)) };
  const tree = makePatch(format, base, edited, options, namedIn);
  return { tree, formatOptions: rowNameOptions(format, edited) };
}

/** Lays a patch that was read from a file over its base. */
export function layOver(
  base: Param,
  old: Param,
  options: LayerOptions,
): Layered {
  const tree = patch(base, old, options);
  const loaded = tree.clone();
  const own = patchFormatOf(fileOf(old), options.registry);
  const patchFor: Layered["patchFor"] = (edited, file, given) => {
    const registry = given.registry ?? options.registry;
    const isAlike = patchFormatOf(file, registry) === own;
    if (isAlike && edited.equals(loaded)) return { tree: old };
    const names = isAlike ? [old] : [];
    const made = patchOf(base, edited, file, { ...given, registry }, names);
    if (!isAlike) return made;
    const quiet = { registry, onWarning() {} };
    // Only a patch that has the shape of its base can be fitted to it.
    const fuller = own?.baseFormat ? refit(old, made.tree, edited, own) : own &&
      carry(old, makePatch(own, base, loaded, quiet), made.tree);
    const next = fuller && gives(own!, base, fuller, edited)
      ? fuller
      : made.tree;
    const byPosition = !!own?.isPlaceholder;
    return { ...made, tree: patch(old, diff(old, next, { byPosition })) };
  };
  return { tree, patchFor };
}
