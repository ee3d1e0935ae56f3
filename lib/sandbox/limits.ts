/** What a script may use up. */
export interface Limits {
  /** Seconds, by the clock. */
  timeout: number;
  /** Megabytes that its process may hold. */
  memory: number;
  /** Megabytes of staged files and commits. */
  maxOutput: number;
}

export const DEFAULT_LIMITS: Limits = {
  timeout: 60,
  memory: 1024,
  maxOutput: 512,
};
