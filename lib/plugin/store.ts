/** A place to keep a history. */
export interface Store {
  /** The name by which it is asked for. */
  readonly name: string;
}
