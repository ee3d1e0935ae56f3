import type { Flag } from "../command.ts";

/** The values of the flags below. */
export interface SharedFlags {
  labels?: string[];
  plugin?: string[];
  format?: string;
  /** What `--format` becomes when standard input is read. */
  streamFormat?: string;
  formatOption?: string[];
  encoding?: string;
  json?: boolean;
  strict?: boolean;
}

/** The flag of the commands that read or edit one file, for when it is a patch. */
export const BASE: Flag = {
  spec: "--base <file>",
  help: "lay the patch over this file, or over its file in this folder",
  role: "the base",
};

export const LABELS: Flag = {
  spec: "--labels <file>",
  help:
    "names for hashes; may be repeated (default: $PARAMKIT_LABELS or ./ParamLabels.csv)",
  role: "the label file",
  repeats: true,
};

export const PLUGIN: Flag = {
  spec: "--plugin <module>",
  help: "load a plugin that you trust; it is not sandboxed",
  role: "a plugin",
  repeats: true,
};

export const JSON_OUTPUT: Flag = {
  spec: "--json",
  help: "print the result as JSON",
};

export const STRICT: Flag = {
  spec: "--strict",
  help: "treat a warning as an error, and write nothing",
};

export const STORE: Flag = {
  spec: "--store <name>",
  help: "for a new file: sqlite, or paramdb for one that Python opens",
};

/** The flags of every command that reads parameter files. */
export const INPUT_FLAGS: readonly Flag[] = [
  LABELS,
  PLUGIN,
  {
    spec: "--format <name>",
    help: "the input's format, if its content and name do not tell",
  },
  {
    spec: "--format-option <name=value>",
    help: "an option of the input's format, such as decimal=comma",
    repeats: true,
  },
  {
    spec: "--encoding <name>",
    help: "the encoding of text input, such as shift_jis",
  },
];
