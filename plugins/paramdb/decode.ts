import {
  FormatError,
  Origin,
  type Param,
  type ParamClass,
  type ScalarType,
} from "../../lib/plugin/mod.ts";
import json from "../json/mod.ts";
import { Malformed, type Meaning, readerFor } from "./encodings.ts";

/** The key for the data of a custom class that is neither a list nor a dict. */
export const LONE_KEY = "__data";

/** Marks nodes as Python's own. Its time is that of nodes stored without one. */
export class RowOrigin extends Origin {}

/** What is needed to read one row. */
export interface RowContext {
  file: string;
  /** The commit's time, in microseconds since 1970. */
  time: number;
  classOf(name: string): ParamClass | undefined;
  fail(reason: string): Error;
}

/** The latest time in a node of 0.11, most of whose classes had none. */
function latest(meaning: Meaning): number {
  if (meaning.kind === "node") return meaning.stamp ?? latest(meaning.data);
  if (meaning.kind !== "list" && meaning.kind !== "struct") return -Infinity;
  const children = meaning.kind === "list"
    ? meaning.items
    : meaning.members.map(([, child]) => child);
  return children.reduce(
    (most, child) => Math.max(most, latest(meaning.read(child))),
    -Infinity,
  );
}

function build(root: Meaning, { file, time, classOf }: RowContext): Param {
  let count = 0;

  function make(meaning: Meaning, origin: Origin, className?: string): Param {
    if (meaning.kind === "node") {
      const { name, data } = meaning;
      const stamp = latest(meaning);
      const own = stamp === -Infinity ? origin : new RowOrigin(file, stamp);
      if (
        name === undefined || data.kind === "list" || data.kind === "struct"
      ) {
        return make(data, own, name);
      }
      const members = { keys: [LONE_KEY], nodes: [make(data, own)] };
      return own.struct(count++, { members, ...classTraits(name) });
    }
    if (meaning.kind === "scalar") {
      const { type, value } = meaning.json;
      return origin.scalar(0, type as ScalarType, value);
    }
    if (meaning.kind === "datetime" || meaning.kind === "quantity") {
      return origin.scalar(0, meaning.kind, meaning.value);
    }
    const child = (json: Param) => make(meaning.read(json), origin);
    const members = meaning.kind === "list"
      ? { nodes: meaning.items.map(child) }
      : {
        keys: meaning.members.map(([key]) => key),
        nodes: meaning.members.map(([, json]) => child(json)),
      };
    const traits = classTraits(className);
    return origin[meaning.kind](count++, { members, ...traits });
  }

  function classTraits(className: string | undefined) {
    if (className === undefined) return {};
    return { className, class: classOf(className) };
  }

  return make(root, new RowOrigin(file, time));
}

/** Reads a row's JSON, in whichever encoding it is. */
export async function decodeRow(
  bytes: Uint8Array,
  context: RowContext,
): Promise<Param> {
  const { file, time, fail } = context;
  let text: string;
  try {
    text = new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    throw fail("it is not UTF-8");
  }
  let root;
  try {
    root = await json.codecs![0].decode(bytes, {
      file,
      time,
      options: {},
      text: () => text,
      error: (message) => new FormatError(message),
      warn() {},
    });
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    throw fail(error.reason.replace(/^Cannot read the JSON:/, "in its JSON,"));
  }
  try {
    return build(readerFor(root)(root), context);
  } catch (error) {
    throw error instanceof Malformed ? fail(error.message) : error;
  }
}
