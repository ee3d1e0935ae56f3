// Follows a path through stored commits, reading only the records on the way.
// All commits advance together, so that each level is one request to the store.
import { limits } from "../../plugin/limits.ts";
import { follow, Origin, sameKey } from "../../tree/mod.ts";
import type { Key, Param, Step } from "../../tree/mod.ts";
import { type ClassOf, NO_CLASSES } from "../history.ts";
import { type Chunk, chunksIn, type Mention } from "./chunk.ts";
import type { CommitData } from "./commit_data.ts";
import { Cursor } from "./cursor.ts";
import { REBASED, STAMPED, VALUES } from "./format.ts";
import { type Body, keysIn, readBody, scanNode, skipNode } from "./items.ts";
import { typeOf } from "./scalars.ts";
import { cursorOf, type Span, spansUnder } from "./sequence_read.ts";
import type { RecordReader } from "./reader.ts";
import { RecordOrigin } from "./tree_read.ts";

/** Where a stored node starts, with its container's base time. */
interface Spot {
  chunk: Chunk;
  at: number;
  end: number;
  base: number;
}

/** Gives the positions in one run that a search wants. */
type Search = (run: Span) => number[] | Promise<number[]>;

const cursorAt = ({ chunk, at, end }: Spot) => new Cursor(chunk, at, end);

function spotOf({ chunk, at, end }: Cursor, base: number): Spot {
  return { chunk, at, end, base };
}

/** The body of the container at a spot, with the base of its children. */
function enter(spot: Spot): (Body & { base: number }) | undefined {
  const cursor = cursorAt(spot);
  const tag = cursor.byte();
  const type = typeOf(cursor, tag);
  if (type !== "list" && type !== "struct") return undefined;
  if (tag & STAMPED) cursor.skip(8);
  const base = tag & REBASED ? cursor.time() : spot.base;
  return Object.assign(readBody(cursor, type === "struct"), { base });
}

/** One path, followed through any number of commits from one reader. */
export class Selection {
  /** What each search found under each record, which commits mostly share. */
  readonly #found = new Map<Key | Step, Map<Chunk, Promise<number[]>>>();

  constructor(
    readonly reader: RecordReader,
    readonly steps: readonly Step[],
    readonly classOf: ClassOf,
  ) {}

  /** The nodes that the path leads to in a commit. */
  async in(commit: CommitData): Promise<Param[]> {
    let spots = [spotOf(commit.root(), commit.base)];
    for (const step of this.steps) {
      const next = spots.map((spot) => this.#follow(spot, step));
      spots = (await Promise.all(next)).flat();
      if (spots.length > limits.nodes) throw this.#disagree();
    }
    return await Promise.all(spots.map((s) => this.#node(s, this.classOf)));
  }

  #disagree(): Error {
    return this.reader.damaged("a container's counts disagree");
  }

  async #node(spot: Spot, classOf: ClassOf): Promise<Param> {
    const mentions: Mention[] = [];
    scanNode(cursorAt(spot), mentions);
    if (mentions.length > 0) await this.reader.promise(chunksIn(mentions));
    const origin = new RecordOrigin(this.reader.name, spot.base, classOf);
    return origin.node(cursorAt(spot), { weight: 0, height: 0 }, limits.nodes);
  }

  async #follow(spot: Spot, step: Step): Promise<Spot[]> {
    const body = enter(spot);
    if (!body) return [];
    const positions = await this.#positions(body, step);
    const spots = await this.#pick(body.values, positions, body.base);
    // Weights shrink on the way down, which bounds the work on crafted records.
    const weight = spots.length < 2 ? 0 : spots.reduce(
      (sum, child) => sum + 1 + (enter(child)?.weight ?? 0),
      0,
    );
    if (weight > body.weight) throw this.#disagree();
    return spots;
  }

  async #positions({ keys, values }: Body, step: Step): Promise<number[]> {
    if (step.kind === "all") return [...Array(values.count).keys()];
    if (step.kind === "index") {
      const at = step.index < 0 ? step.index + values.count : step.index;
      return !keys && at >= 0 && at < values.count ? [at] : [];
    }
    if (step.kind === "filter") {
      return await this.#search(values, step, (run) => this.#filter(run, step));
    }
    if (!keys) return [];
    const { key, repeat } = step;
    const search = (run: Span) => positionsOf(key, keysIn(run));
    const all = await this.#search(keys, key, search);
    if (repeat === undefined) return all;
    return all.at(repeat) === undefined ? [] : [all.at(repeat)!];
  }

  /** The positions in a run whose rows pass a filter. */
  async #filter(run: Span, step: Step & { kind: "filter" }): Promise<number[]> {
    const positions = [...Array(run.count).keys()];
    const origin = new Origin();
    // Only the tested members of each row are read, and the tree's own filter is applied to those.
    const rows = await Promise.all(
      spotsIn(run, positions, 0).map(async (row) => {
        const members = { keys: [] as Key[], nodes: [] as Param[] };
        for (const { key } of step.tests) {
          for (const spot of await this.#follow(row, { kind: "key", key })) {
            if (enter(spot)) continue;
            members.nodes.push(await this.#node(spot, NO_CLASSES));
            members.keys.push(key);
          }
        }
        return origin.struct(0, { members });
      }),
    );
    const table = origin.list(0, { members: { nodes: [...rows] } });
    const passed = new Set(follow(table, step));
    return positions.filter((at) => passed.has(rows[at]));
  }

  /** The positions that a search finds in a sequence, in order. */
  #search(span: Span, id: Key | Step, search: Search): Promise<number[]> {
    const work = async (): Promise<number[]> => {
      if (!span.chunk.data) await this.reader.read(span.chunk);
      if (span.level === 0) return await search(span);
      const parts = spansUnder(span);
      const found = await Promise.all(
        parts.map((part) => this.#search(part, id, search)),
      );
      let start = 0;
      return parts.flatMap(({ count }, i) => {
        start += count;
        return found[i].map((at) => at + start - count);
      });
    };
    if (span.end >= 0) return work();
    let known = this.#found.get(id);
    if (!known) this.#found.set(id, known = new Map());
    let answer = known.get(span.chunk);
    if (!answer) known.set(span.chunk, answer = work());
    return answer;
  }

  /** The nodes at some rising positions of a sequence. */
  async #pick(span: Span, positions: number[], base: number): Promise<Spot[]> {
    if (positions.length === 0) return [];
    if (positions.at(-1)! >= span.count) throw this.#disagree();
    if (!span.chunk.data) await this.reader.read(span.chunk);
    if (span.level === 0) return spotsIn(span, positions, base);
    const picks: Promise<Spot[]>[] = [];
    let [start, next] = [0, 0];
    for (const part of spansUnder(span)) {
      const within: number[] = [];
      while (positions[next] < start + part.count) {
        within.push(positions[next++] - start);
      }
      if (within.length > 0) picks.push(this.#pick(part, within, base));
      start += part.count;
    }
    return picks.length === 1
      ? await picks[0]
      : (await Promise.all(picks)).flat();
  }
}

function spotsIn(run: Span, positions: number[], base: number): Spot[] {
  const cursor = cursorOf(run, VALUES);
  let reached = 0;
  return positions.map((position) => {
    for (; reached < position; reached++) skipNode(cursor);
    return spotOf(cursor, base);
  });
}

function positionsOf(key: Key, keys: readonly Key[]): number[] {
  const found: number[] = [];
  keys.forEach((other, at) => sameKey(key, other) && found.push(at));
  return found;
}
