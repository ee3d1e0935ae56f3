// Each of ParamDB's encodings, read into one form. They are told apart row by
// row, since one file may hold them all.
import { type Key, type Param, Quantity } from "../../lib/plugin/mod.ts";

/** What a piece of a row's JSON stands for. */
export type Meaning =
  | { kind: "scalar"; json: Param }
  | { kind: "datetime"; value: Temporal.Instant }
  | { kind: "quantity"; value: Quantity }
  | { kind: "list"; items: Param[]; read: Reader }
  | { kind: "struct"; members: [Key, Param][]; read: Reader }
  /** A node of a class, or a wrapper that only gives a time. */
  | { kind: "node"; name?: string; stamp?: number; data: Meaning };

export type Reader = (json: Param) => Meaning;

/** A row is JSON, but not in any of the encodings. */
export class Malformed extends Error {
  constructor(json: Param, wanted: string) {
    super(`expected ${wanted} at ${json.path || "the top"} of its JSON`);
  }
}

function checked(json: Param, ...types: string[]): Param {
  if (types.includes(json.type)) return json;
  throw new Malformed(json, types.join(" or "));
}

function member(json: Param, key: Key): Param {
  const found = json.getAll(key).at(-1);
  if (!found) throw new Malformed(json, `a member ${key}`);
  return found;
}

const text = (json: Param) => checked(json, "str").value as string;
const className = (json: Param | undefined) =>
  json && json.type !== "null" ? text(json) : undefined;
const number = (json: Param) => Number(checked(json, "f64", "int").value);

/** Seconds as whole microseconds, rounded as Python rounds them. */
function micros(json: Param): bigint {
  const seconds = number(json);
  if (!(Math.abs(seconds) < 1e12)) throw new Malformed(json, "a time");
  const whole = Math.floor(seconds);
  return BigInt(whole) * 1_000_000n +
    BigInt(Math.round((seconds - whole) * 1e6));
}

const stamp = (json: Param) => Number(micros(json));

function datetime(json: Param): Meaning {
  const value = new Temporal.Instant(micros(json) * 1000n);
  return { kind: "datetime", value };
}

function quantity(value: Param, unit: Param): Meaning {
  return { kind: "quantity", value: new Quantity(number(value), text(unit)) };
}

function list(json: Param, read: Reader): Meaning {
  return { kind: "list", items: [...checked(json, "list")], read };
}

function struct(json: Param, read: Reader): Meaning {
  return { kind: "struct", members: checked(json, "struct").entries(), read };
}

/** JSON that stands for itself, with its children read by `read`. */
function plain(json: Param, read: Reader = plain): Meaning {
  if (json.type === "list") return list(json, read);
  return json.type === "struct" ? struct(json, read) : { kind: "scalar", json };
}

/** 0.15: every object has a `type`. */
function readTagged(json: Param): Meaning {
  if (json.type !== "struct") return plain(json);
  const part = (key: string) => member(json, key);
  switch (text(part("type"))) {
    case "list":
      return list(part("data"), readTagged);
    case "dict":
      return struct(part("data"), readTagged);
    case "datetime":
      return datetime(part("timestamp"));
    case "Quantity":
      return quantity(part("value"), part("unit"));
    case "ParamData":
      return {
        kind: "node",
        name: className(json.getAll("className").at(-1)),
        stamp: stamp(part("lastUpdated")),
        data: readTagged(part("data")),
      };
    default:
      return plain(json);
  }
}

/** 0.13 and 0.14: arrays that start with a letter. */
function readArray(json: Param): Meaning {
  if (json.type !== "list") return plain(json);
  const part = (at: number) => member(json, at);
  const node = (
    name: Param | undefined,
    time: Param,
    data: Param,
  ): Meaning => ({
    kind: "node",
    name: className(name),
    stamp: stamp(time),
    data: readArray(data),
  });
  switch (text(part(0))) {
    case "l":
      return list(part(1), readArray);
    case "d":
      return struct(part(1), readArray);
    case "t":
      return datetime(part(1));
    case "q":
      return quantity(part(1), part(2));
    case "w":
      return node(undefined, part(1), part(2));
    case "p":
      return /^(f64|int)$/.test(part(2).type)
        ? node(part(1), part(2), part(3))
        : node(part(2), part(3), part(1));
    default:
      throw new Malformed(json, "one of the tags l, d, t, q, w and p");
  }
}

/** Python's `isoformat()`. Without an offset it is local time. */
function isoTime(json: Param): Temporal.Instant {
  const iso = text(member(checked(json, "struct"), "isoformat"));
  try {
    return /[T ].*[Z+-]/.test(iso)
      ? Temporal.Instant.from(iso)
      : Temporal.PlainDateTime.from(iso)
        .toZonedDateTime(Temporal.Now.timeZoneId()).toInstant();
  } catch {
    throw new Malformed(json, "a time");
  }
}

/** The scalars that 0.12 had classes for. Here every scalar is a node. */
const PRIMITIVE = /^Param(Int|Float|Bool|Str|None)$/;

/** 0.11 and 0.12: only classes have a tag, `__type`. */
function readTyped(json: Param): Meaning {
  if (json.type !== "struct" || !json.has("__type")) {
    return plain(json, readTyped);
  }
  const part = (key: string) => member(json, key);
  const isoStamp = (key: string) =>
    Number(isoTime(part(key)).epochNanoseconds / 1000n);
  const name = text(part("__type"));
  if (name === "datetime.datetime") {
    return { kind: "datetime", value: isoTime(json) };
  }
  if (name === "astropy.units.quantity.Quantity") {
    return quantity(part("value"), part("unit"));
  }
  if (json.length === 3 && json.has("last_updated") && json.has("data")) {
    return {
      kind: "node",
      name: PRIMITIVE.test(name) ? undefined : name,
      stamp: isoStamp("last_updated"),
      data: plain(part("data"), readTyped),
    };
  }
  const members = json.entries()
    .filter(([key]) => key !== "__type" && key !== "__last_updated");
  return {
    kind: "node",
    name,
    stamp: json.has("__last_updated") ? isoStamp("__last_updated") : undefined,
    data: members.length === 1 && members[0][0] === "__items"
      ? list(part("__items"), readTyped)
      : { kind: "struct", members, read: readTyped },
  };
}

/** The tag and the types that follow it, for each array of 0.13 and 0.14. */
const ARRAY_FORM =
  /^(l list|d struct|t n|q n str|w n \w+|p str n \w+|p \w+ (str|null) n)$/;
const TAGGED_FORM: Record<string, string[]> = {
  list: ["data"],
  dict: ["data"],
  datetime: ["timestamp"],
  Quantity: ["value", "unit"],
  ParamData: ["lastUpdated", "data"],
};

/** The reader for a row, by the shape of its root. */
export function readerFor(root: Param): Reader {
  if (root.type === "list" && root.length <= 4 && root.has(0)) {
    const [tag, ...rest] = root;
    const shape = rest.map(({ type }) => type.replace(/^(f64|int)$/, "n"));
    const form = tag.type === "str" ? [tag.value, ...shape].join(" ") : "";
    if (ARRAY_FORM.test(form)) return readArray;
  } else if (root.type === "struct" && !root.has("__type")) {
    const tag = String(root.getAll("type")[0]);
    const keys = Object.hasOwn(TAGGED_FORM, tag) && TAGGED_FORM[tag];
    if (keys && keys.every((key) => root.has(key))) return readTagged;
  }
  return readTyped;
}
