import {
  limits,
  Origin,
  type Param,
  type Quantity,
  ValueError,
} from "../../lib/plugin/mod.ts";
import { LONE_KEY, RowOrigin } from "./decode.ts";

/** Python refuses to read a longer integer. */
const MAX_DIGITS = 4300;

/** Seconds since 1970 of the years 1 to 9999, less a day for any time zone. */
const SECONDS = [-62_135_510_400, 253_402_214_400];

const ADVICE = "Use paramkit's own store, which keeps every tree";

function float(value: number): string {
  if (Object.is(value, -0)) return "-0.0";
  return String(value).replace(/^-?\d+$/, "$&.0");
}

function stampOf(node: Param): string {
  return float((Origin.stampOf(node) ?? Origin.of(node)!.time) / 1e6);
}

/** Writes a tree as the JSON of ParamDB 0.15. */
export function encodeRow(root: Param, file: string): string {
  function refuse(node: Param, reason: string): ValueError {
    const { path } = node;
    const text = `Cannot commit ${path || "the root"} to a ParamDB file`;
    return new ValueError(`${text}: ${reason}. ${ADVICE}`, { file, path });
  }

  function scalar(node: Param): string {
    const { type, value } = node;
    if (type === "str") return JSON.stringify(value);
    if (type === "f64") return float(value as number);
    if (type === "bool" || type === "null") return String(value);
    if (type === "int") {
      if (String(value).length <= MAX_DIGITS) return String(value);
      throw refuse(node, `Python reads integers of up to ${MAX_DIGITS} digits`);
    }
    if (type === "quantity") {
      const { value: size, unit } = value as Quantity;
      const text = JSON.stringify(unit);
      return `{"type":"Quantity","value":${float(size)},"unit":${text}}`;
    }
    if (type !== "datetime") throw refuse(node, `it has no type ${type}`);
    const micros = (value as Temporal.Instant).epochNanoseconds / 1000n;
    const seconds = Number(`${micros}e-6`);
    if (seconds < SECONDS[0] || seconds > SECONDS[1]) {
      throw refuse(node, "Python's times lie in the years 1 to 9999");
    }
    return `{"type":"datetime","timestamp":${float(seconds)}}`;
  }

  function wrapped(node: Param, data: string): string {
    const { className } = node;
    const name = className === undefined
      ? ""
      : `"className":${JSON.stringify(className)},`;
    const time = stampOf(node);
    return `{"type":"ParamData",${name}"lastUpdated":${time},"data":${data}}`;
  }

  function checkKeys(node: Param): void {
    const keys = node.keys();
    if (keys.some((key) => typeof key !== "string")) {
      throw refuse(node, "its keys are text, and cannot be hashes");
    }
    // Python itself repeats a key when a dict has both 1 and "1".
    const repeats = new Set(keys).size < keys.length;
    if (repeats && !(Origin.of(node) instanceof RowOrigin)) {
      throw refuse(node, "Python would keep only the last of a repeated key");
    }
  }

  /** `depth` counts the levels of JSON around the node, which reading limits. */
  function write(node: Param, depth: number, inClass: boolean): string {
    const isClass = node.className !== undefined;
    if (isClass || inClass) depth++;
    if (depth + 2 > limits.depth) throw refuse(node, "it nests too deeply");
    const child = (node: Param) => write(node, depth + 2, isClass);
    let data;
    if (node.type === "list") {
      data = `{"type":"list","data":[${Array.from(node, child).join(",")}]}`;
    } else if (node.type !== "struct") data = scalar(node);
    else if (isClass && node.length === 1 && node.keys()[0] === LONE_KEY) {
      data = write(node.get(LONE_KEY), depth, false);
    } else {
      checkKeys(node);
      const members = node.entries()
        .map(([key, member]) => `${JSON.stringify(key)}:${child(member)}`);
      data = `{"type":"dict","data":{${members.join(",")}}}`;
    }
    return isClass || inClass ? wrapped(node, data) : data;
  }

  return write(root, 0, false);
}
