import { Origin } from "../../tree/mod.ts";
import type { Key, Members, Param, ScalarType } from "../../tree/mod.ts";
import type { StoredKeys, Stretch } from "../../diff/match/window.ts";
import type { AttachedOrigin } from "../files/attachment.ts";
import type { ClassOf } from "../history.ts";
import type { Cursor } from "./cursor.ts";
import { REBASED, STAMPED, VALUES, weightOf } from "./format.ts";
import { type Body, keysIn, readBody } from "./items.ts";
import { layouts, marks, WIDE } from "./layouts.ts";
import { isLong, longValue, shortValue, typeOf } from "./scalars.ts";
import {
  cursorOf,
  readBytes,
  readSpan,
  runsOf,
  type Span,
  spansUnder,
} from "./sequence_read.ts";
import type { Run } from "./sequence_write.ts";

/** The weight and the greatest height of the nodes read so far. */
export interface Tally {
  weight: number;
  height: number;
}

/**
 * Makes nodes from records as they are reached. Its time is a base: the
 * last-updated time of every node that was stored without one of its own.
 */
export class RecordOrigin extends Origin implements AttachedOrigin {
  constructor(
    file: string,
    base: number,
    readonly classOf: ClassOf,
    /** The containers met so far, each at its node's number. */
    readonly bodies: Body[] = [],
  ) {
    super(file, base);
  }

  /** An origin for the same tree with another base time. */
  rebased(base: number): RecordOrigin {
    return new RecordOrigin(this.file!, base, this.classOf, this.bodies);
  }

  /** Reads one node. `room` is the weight that its container leaves for it. */
  node(cursor: Cursor, tally: Tally, room: number): Param {
    const tag = cursor.byte();
    const type = typeOf(cursor, tag);
    const stamp = tag & STAMPED ? cursor.time() : undefined;
    tally.weight++;
    if (type !== "list" && type !== "struct") {
      if (!isLong(tag)) {
        return this.scalar(0, type, shortValue(cursor, tag), stamp);
      }
      const span = readSpan(cursor);
      tally.weight += weightOf(span.count);
      if (tally.weight > room) cursor.fail("a container's counts disagree");
      return this.scalar(0, type as ScalarType, longValue(span, tag), stamp);
    }
    const origin = tag & REBASED ? this.rebased(cursor.time()) : this;
    const body = readBody(cursor, type === "struct");
    tally.weight += body.weight;
    tally.height = Math.max(tally.height, body.height);
    const at = this.bodies.push(body) - 1;
    const { className } = body;
    const found = className === undefined ? undefined : this.classOf(className);
    return origin[type](at, { stamp, className, class: found });
  }

  /** Reads the nodes of one run onto the end of `nodes`. */
  readRun(run: Span, nodes: Param[], room: number): Tally {
    const cursor = cursorOf(run, VALUES);
    const tally = { weight: 0, height: 0 };
    for (let left = run.count; left > 0; left--) {
      nodes.push(this.node(cursor, tally, room));
    }
    if (!cursor.isDone) cursor.fail("a record holds more than it should");
    return tally;
  }

  override expand(at: number): Members {
    const body = this.bodies[at];
    const nodes: Param[] = [];
    const runs = runsOf(body.values);
    let room = body.weight;
    let height = 0;
    const tallies = runs.map((run) => {
      const tally = this.readRun(run, nodes, room);
      room -= tally.weight;
      height = Math.max(height, tally.height);
      return tally;
    });
    if (room !== 0 || height + 1 !== body.height) {
      throw body.chunk.reader!.damaged("a container's counts disagree");
    }
    const keyRuns = body.keys && runsOf(body.keys);
    const keys = keyRuns && joinKeys(keyRuns);
    if (runs.length >= WIDE) {
      layouts.set(nodes, {
        base: this.time,
        values: { runs: remembered(runs, nodes, tallies) },
        keys: body.keys?.level
          ? { runs: remembered(keyRuns!, keys!) }
          : undefined,
      });
    }
    return { nodes, keys };
  }

  override fingerprint(at: number): string {
    const { chunk, start, end, keys } = this.bodies[at];
    return (keys ? "struct:" : "list:") +
      chunk.data!.subarray(start, end).toBase64();
  }

  /** A container's children as they are stored, so that a diff reads only where two differ. */
  stretch(at: number): Stretch {
    const body = this.bodies[at];
    const reader = body.chunk.reader!;
    const of = (span: Span): Stretch => {
      const read = () => reader.readNow([span.chunk]);
      return {
        print: `${span.chunk.address} ${span.start} ${span.count}`,
        count: span.count,
        parts() {
          if (span.level === 0) return undefined;
          read();
          return spansUnder(span).map(of);
        },
        nodes: () => {
          const nodes: Param[] = [];
          read();
          const { weight, height } = this.readRun(span, nodes, body.weight);
          if (weight <= body.weight && height < body.height) return nodes;
          throw reader.damaged("a container's counts disagree");
        },
      };
    };
    return of(body.values);
  }

  /** A struct's keys as they are stored, if a part of them can stand alone. */
  distinctKeys(at: number): StoredKeys | undefined {
    const { keys, isDistinct } = this.bodies[at];
    if (!keys || !isDistinct) return undefined;
    const between = (span: Span, from: number, to: number): readonly Key[] => {
      if (to <= 0 || from >= span.count) return [];
      span.chunk.reader!.readNow([span.chunk]);
      if (span.level === 0) return keysIn(span).slice(Math.max(0, from), to);
      let passed = 0;
      return spansUnder(span).flatMap((part) => {
        const start = (passed += part.count) - part.count;
        return between(part, from - start, to - start);
      });
    };
    const bytes = keys.chunk.data!.subarray(keys.start, keys.end);
    return {
      print: `${keys.level} ${bytes.toBase64()}`,
      between: (from, to) => between(keys, from, to),
    };
  }

  attachment(at: number): Uint8Array | undefined {
    const { file } = this.bodies[at];
    return file && readBytes(file);
  }
}

function joinKeys(runs: Span[]): readonly Key[] {
  if (runs.length === 1) return keysIn(runs[0]);
  const keys: Key[] = [];
  for (const run of runs) for (const key of keysIn(run)) keys.push(key);
  return keys;
}

/** Stored runs as the writer remembers its own. Only nodes have tallies. */
function remembered<T>(
  spans: Span[],
  all: readonly T[],
  tallies?: Tally[],
): Run<T>[] {
  let next = 0;
  return spans.map(({ chunk, count }, at) => {
    const items = all.slice(next, next += count);
    return {
      chunk,
      count,
      items,
      marks: tallies && marks(items as Param[]),
      weight: tallies?.[at].weight ?? 0,
      height: tallies?.[at].height ?? 0,
      isOpen: next === all.length,
    };
  });
}
