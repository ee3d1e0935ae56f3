import type { Flag } from "../command.ts";

/** The flag of `diff` and `merge` for a file that went through a format without types. */
export const IGNORE_TYPES: Flag = {
  spec: "--ignore-types",
  help:
    "read values in the first file's types, as for a binary file against plain JSON",
};

/** The output of `patch` and `merge`. */
export const OUT: Flag = {
  spec: "-o, --out <file>",
  help: "the file or folder to write; a file may be the base or a new patch",
  required: true,
};

/** The flag of `diff` and `merge` that says which row is which. */
export const KEY: Flag = {
  spec: "--key <field>",
  help: "match rows by this field, in each list whose rows have it",
};
