// A user's plugin may be older than a built-in that has the same name or file
// extension. Such a built-in gives way: the user's plugin is used instead, in every
// registry.
const parts = new WeakSet<object>();

/** Marks a part of a built-in plugin as added after the first release. */
export function letGiveWay(part: object): void {
  parts.add(part);
}

/** Whether a part was added after the first release, and so gives way to any other. */
export function givesWay(part: object): boolean {
  return parts.has(part);
}
