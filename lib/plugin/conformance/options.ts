/** Options of `checkCodec`. */
export interface ConformanceOptions {
  /**
   * Whether `encode` must give back each sample byte for byte, as it must if an
   * edit is to leave the rest of a file alone. The default is true.
   */
  keepsLayout?: boolean;
  /**
   * Whether the codec must also add, remove and rename members and, if it reads
   * text, leave the rest of the text alone. The default is false.
   */
  editsInPlace?: boolean;
  /** Options that the format itself takes. */
  formatOptions?: Readonly<Record<string, unknown>>;
}
