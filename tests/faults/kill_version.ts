/** Content that differs throughout from one version to the next, and is quick to make. */
export const version = (n: number) => ({
  n,
  text: Array.from({ length: 40 }, (_, i) => `${n}.${i} `.repeat(500)),
});
