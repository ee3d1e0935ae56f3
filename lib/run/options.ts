import { DEFAULT_LIMITS, type Limits } from "../sandbox/limits.ts";
import { paths } from "../sandbox/paths.ts";
import { describe, suggest } from "../tree/mod.ts";
import type { RunOptions } from "./types.ts";
import { UsageError } from "./usage_error.ts";

/** The options that are data, once checked. Each URL has become text. */
export type Settings =
  & Pick<RunOptions, "message" | "dryRun" | "strict" | "listChanges">
  & Partial<
    Record<
      "read" | "write" | "net" | "env" | "args" | "plugins" | "labels",
      string[]
    >
  >
  & Partial<Record<"rules" | "db", string>>;

type Type = [expected: string, test: (value: unknown) => boolean];

const listOf = ([expected, test]: Type): Type => [
  `a list, each item ${expected}`,
  (value) => Array.isArray(value) ? [...value].every(test) : test(value),
];
const TEXT: Type = ["text", (value) => typeof value === "string"];
const SWITCH: Type = ["true or false", (value) => typeof value === "boolean"];
const NUMBER: Type = ["a number", (value) => typeof value === "number"];
const CALLBACK: Type = ["a function", (value) => typeof value === "function"];
const PATH: Type = [
  "a path or a URL",
  (value) => typeof value === "string" || value instanceof URL,
];
const PATHS = listOf(PATH);
const TEXTS = listOf(TEXT);

const TYPES: Record<keyof RunOptions, Type> = {
  read: PATHS,
  write: PATHS,
  net: TEXTS,
  env: TEXTS,
  args: TEXTS,
  consent: CALLBACK,
  rules: PATH,
  labels: PATHS,
  plugins: PATHS,
  db: PATH,
  message: TEXT,
  dryRun: SWITCH,
  strict: SWITCH,
  listChanges: SWITCH,
  timeoutSeconds: NUMBER,
  memoryMb: NUMBER,
  maxOutputMb: NUMBER,
  signal: ["an AbortSignal", (value) => value instanceof AbortSignal],
  onPrint: CALLBACK,
  onWarning: CALLBACK,
};

/** The option that sets each limit. */
const LIMIT_OPTIONS = {
  timeout: "timeoutSeconds",
  memory: "memoryMb",
  maxOutput: "maxOutputMb",
} as const;

function checked(
  name: string,
  value: unknown,
  type: Type,
): unknown {
  const [expected, test] = type;
  if (test(value)) {
    if (type === PATHS) return [value].flat().map(urlAsText);
    if (type === TEXTS) return [value].flat();
    return type === PATH ? urlAsText(value) : value;
  }
  throw new UsageError(
    `Cannot use ${describe(value)} as ${name}: expected ${expected}`,
  );
}

function urlAsText(value: unknown): unknown {
  if (typeof value === "string" && /^file:\/\//i.test(value)) {
    value = URL.parse(value) ?? value;
  }
  if (!(value instanceof URL)) return value;
  return value.protocol === "file:" ? paths.fromUrl(value) : value.href;
}

/** The limits, with their defaults. `given` has each one's name and value. */
export function checkLimits(
  given: (key: keyof Limits) => [name: string, value?: number | string],
): Limits {
  const read = (key: keyof Limits, least = 0): number => {
    const [name, written = DEFAULT_LIMITS[key]] = given(key);
    const value = Number(written);
    if (value > 0 && value >= least && value <= 1e9) return value;
    throw new UsageError(
      `Cannot use ${name} ${written}: expected a number ` +
        (least ? `of at least ${least}` : "above 0"),
    );
  };
  return {
    timeout: read("timeout"),
    memory: read("memory", 32),
    maxOutput: read("maxOutput"),
  };
}

/** Checks the arguments of `runMod`, and gives the part of them that is data. */
export function checkArguments(
  script: unknown,
  options: RunOptions,
): [script: string, Settings & Limits] {
  checked("the options", options, [
    "an object",
    (value) => typeof value === "object" && !!value && !Array.isArray(value),
  ]);
  const settings: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(TYPES, name)) {
      const names = Object.keys(TYPES);
      throw new UsageError(
        `Cannot use the option "${name}": expected one of ${names.join(", ")}` +
          suggest(name, names),
      );
    }
    if (value === undefined) continue;
    const type = TYPES[name as keyof RunOptions];
    const plain = checked(`the option "${name}"`, value, type);
    if (type !== CALLBACK && name !== "signal") settings[name] = plain;
  }
  if (options.message !== undefined && options.db === undefined) {
    throw new UsageError('Cannot use the option "message" without "db"');
  }
  const limits = checkLimits((
    key,
  ) => [LIMIT_OPTIONS[key], options[LIMIT_OPTIONS[key]]]);
  return [
    checked("the script", script, PATH) as string,
    { ...settings, ...limits },
  ];
}
