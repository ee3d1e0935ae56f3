/** Random whole numbers below a bound, the same for the same seed. */
export function randomInts(seed: number) {
  let state = seed >>> 0;
  return (bound: number) => {
    state = state + 0x6d2b79f5 | 0;
    let mixed = Math.imul(state ^ state >>> 15, 1 | state);
    mixed = mixed + Math.imul(mixed ^ mixed >>> 7, 61 | mixed) ^ mixed;
    return Math.floor(((mixed ^ mixed >>> 14) >>> 0) / 2 ** 32 * bound);
  };
}

const PIECES = [
  ...'{}[]",:;\\/*#=.<>&-+e0\t\n\r \0'.split(""),
  ...[
    "//",
    "/*",
    "\\u",
    "\\ud800",
    "0x",
    "1e999",
    "NaN",
    "null",
    "true",
    "__proto__",
    "9".repeat(30),
    "<!--",
    "]]>",
    "&#0;",
    "\ufeff",
    "é",
  ],
].map((text) => [...new TextEncoder().encode(text)]);
const WORDS = [
  [0, 0, 0, 0],
  [255, 255, 255, 255],
  [255, 255, 255, 127],
  [0, 0, 0, 128],
  [1, 0, 0, 0],
  [9, 0, 0, 0],
];

/** A copy of valid input with up to four small injuries. */
export function mutate(input: Uint8Array, random: (bound: number) => number) {
  const bytes = [...input];
  for (let count = 1 + random(random(4) + 1); count > 0; count--) {
    const at = random(bytes.length + 1);
    const from = random(bytes.length + 1);
    const part = bytes.slice(from, from + 1 + random(40));
    const injuries = [
      () => bytes.splice(at, 1, random(256)),
      () => bytes.splice(at, 1, (bytes[at] ?? 0) ^ 1 << random(8)),
      () => bytes.splice(at, 1, random(14)),
      () => bytes.splice(at, 4, ...WORDS[random(WORDS.length)]),
      () => bytes.splice(at, random(3), ...PIECES[random(PIECES.length)]),
      () => bytes.splice(at, 1 + random(8)),
      () => bytes.splice(at, 0, ...part),
      () => bytes.splice(at, part.length, ...part),
      () => random(4) === 0 && bytes.splice(at),
    ];
    injuries[random(injuries.length)]();
  }
  return Uint8Array.from(bytes);
}
