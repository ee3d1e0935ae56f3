import type { ParamContainer } from "../nodes/container.ts";

/** A class whose instances are lists or structs. */
export type ParamClass<T extends ParamContainer = ParamContainer> =
  abstract new (...args: never[]) => T;

const constructed = new Map<string, ParamClass>();

/** Remembers a class that has just made an instance, and returns its name. */
export function noteClass(made: ParamClass): string {
  constructed.set(made.name, made);
  return made.name;
}

/**
 * Looks classes up by the name that they are stored under. It knows the given
 * ones, those that their fields name, and every one that has made an instance.
 */
export function classFinder(
  given: Iterable<ParamClass> = [],
): (name: string) => ParamClass | undefined {
  const classes = new Set(given);
  const byName = new Map<string, ParamClass>();
  for (const each of classes) {
    if (!byName.has(each.name)) byName.set(each.name, each);
    const { _classes = [] } = each as { _classes?: ParamClass[] };
    for (const named of _classes) classes.add(named);
  }
  return (name) => byName.get(name) ?? constructed.get(name);
}
