import type { TextOrigin } from "../../plugin/mod.ts";
import { isContainer, Origin, type Param, placed } from "../../tree/mod.ts";
import { annotationOf } from "../annotations.ts";
import type { Change } from "../change.ts";

function annotationsIn(node: Param): string[] {
  const inner = isContainer(node) ? [...node].flatMap(annotationsIn) : [];
  const own = annotationOf(node);
  return own ? [own, ...inner] : inner;
}

/** Warnings for what a stored patch would lose of a change's new value, such as a tag. */
export function lossesOf({ path, before, after }: Change): string[] {
  const origin = after && Origin.of(after) as TextOrigin | undefined;
  if (!after || !origin?.annotation) return [];
  // A scalar that is set keeps its annotation, and `diff` warns if that differs.
  const isSet = before && !isContainer(after);
  const losses = [...new Set(isSet ? [] : annotationsIn(after))].map((lost) =>
    placed(`A patch holds only values, so ${path} loses ${lost}`, {
      file: origin.file,
    })
  );
  origin.warnOnConvert?.(
    after,
    (text, place) => losses.push(placed(text, place)),
  );
  return losses;
}
