/** One line of the results. Lower is better in every unit. */
export interface Row {
  job: string;
  unit: "ms" | "bytes" | "MB";
  /** Our warm median, or our one figure. */
  ours: number;
  /** Our first call, in a new process. */
  cold?: number;
  /** What we are compared with, measured in the same run. */
  peer?: { name: string; value: number };
  /** How many times better than the peer we must be, and hope to be. */
  target?: { must: number; goal: number };
  /** Or the ceiling: on our ratio to the peer, or without one on our figure. */
  ceiling?: { must: number; goal: number };
}

/** Jobs that share a set-up. Each benchmark runs in a process of its own. */
export interface Benchmark {
  name: string;
  /** Measures, and throws unless both systems gave the same output. */
  run(): Promise<Row[]>;
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/**
 * Times a first call and then `runs` more. `setUp` is not timed, and gives each
 * call its own input, so that no result carries over.
 */
export async function time<T, S = undefined>(
  runs: number,
  work: (input: S) => T | Promise<T>,
  setUp?: () => S | Promise<S>,
): Promise<{ cold: number; ours: number; result: T }> {
  const times: number[] = [];
  let result: T;
  for (let run = 0; run <= runs; run++) {
    const input = await setUp?.() as S;
    const start = performance.now();
    result = await work(input);
    times.push(performance.now() - start);
  }
  return { cold: times[0], ours: median(times.slice(1)), result: result! };
}
