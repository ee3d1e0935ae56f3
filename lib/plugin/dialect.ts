/** A format of adjustments. */
export interface Dialect {
  /** The name by which it is asked for. */
  readonly name: string;
}
