/** A custom type of value. */
export interface ValueType {
  /** The name by which it is asked for. */
  readonly name: string;
}
