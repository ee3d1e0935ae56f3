import type { ParamContainer } from "../nodes/container.ts";

/** The node behind each view. */
export const viewed: WeakMap<object, ParamContainer> = new WeakMap();

/** The node behind a view, or any other input as it is. */
export function unview(input: unknown): unknown {
  return viewed.get(input as object) ?? input;
}
