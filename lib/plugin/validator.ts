/** A named check on values. */
export interface Validator {
  /** The name by which it is asked for. */
  readonly name: string;
}
