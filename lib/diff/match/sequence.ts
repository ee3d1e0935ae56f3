// Matching of two sequences of tokens. Every result gives, for each position of
// the second, its partner in the first, or -1.

/** The steps that the exact search may take for each token, and at the least. */
const EFFORT = { each: 16, least: 100_000 };

/** Myers' shortest edit script, or nothing if it takes more than linear time. */
function fewestEdits(a: Int32Array, b: Int32Array): Int32Array | undefined {
  let budget = EFFORT.least + EFFORT.each * (a.length + b.length);
  // rounds[d][i] is how far into `a` d edits reach, on the diagonal 2i - d.
  const rounds: Int32Array[] = [];
  const inserts = (d: number, i: number): boolean =>
    i === 0 || (i < d && rounds[d - 1][i - 1] < rounds[d - 1][i]);
  const startOf = (d: number, i: number): number =>
    d === 0 ? 0 : inserts(d, i) ? rounds[d - 1][i] : rounds[d - 1][i - 1] + 1;
  for (let d = 0; budget > 0; d++) {
    const reach = rounds[d] = new Int32Array(d + 1);
    for (let i = 0; i <= d && budget > 0; i++) {
      const start = startOf(d, i);
      let [x, y] = [start, start - (2 * i - d)];
      while (x < a.length && y < b.length && a[x] === b[y]) x++, y++;
      reach[i] = x;
      budget -= 1 + x - start;
      if (x < a.length || y < b.length) continue;
      const pairs = new Int32Array(b.length).fill(-1);
      for (; d >= 0; d--) {
        for (x = startOf(d, i); x < rounds[d][i]; x++) pairs[x - 2 * i + d] = x;
        if (!inserts(d, i)) i--;
      }
      return pairs;
    }
  }
}

/** A table with -1 for each token of two sequences. */
export function tableFor(a: Int32Array, b: Int32Array): Int32Array {
  let most = 0;
  for (const tokens of [a, b]) {
    for (let at = 0; at < tokens.length; at++) {
      most = Math.max(most, tokens[at]);
    }
  }
  return new Int32Array(most + 1).fill(-1);
}

/** Pairs the n-th use of each token with its n-th use, in any order. */
function byOccurrence(a: Int32Array, b: Int32Array): Int32Array {
  const first = tableFor(a, b);
  const next = new Int32Array(a.length);
  for (let at = a.length - 1; at >= 0; at--) {
    next[at] = first[a[at]];
    first[a[at]] = at;
  }
  return b.map((token) => {
    const at = first[token];
    if (at >= 0) first[token] = next[at];
    return at;
  });
}

/** The most pairs that keep their order. The others become -1. */
export function inOrder(pairs: Int32Array): Int32Array {
  const ends: number[] = [];
  const previous = new Int32Array(pairs.length);
  pairs.forEach((from, at) => {
    if (from < 0) return;
    let [low, high] = [0, ends.length];
    if (high > 0 && pairs[ends[high - 1]] < from) low = high;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (pairs[ends[middle]] < from) low = middle + 1;
      else high = middle;
    }
    previous[at] = low > 0 ? ends[low - 1] : -1;
    ends[low] = at;
  });
  const kept = new Int32Array(pairs.length).fill(-1);
  for (let at = ends.at(-1) ?? -1; at >= 0; at = previous[at]) {
    kept[at] = pairs[at];
  }
  return kept;
}

/** Pairs equal tokens in order, in at most n log n time. Tokens are numbered from 0. */
export function commonRun(a: Int32Array, b: Int32Array): Int32Array {
  return fewestEdits(a, b) ?? inOrder(byOccurrence(a, b));
}
