// A commit's own bytes: a checksum, the classes that may occur in it, and then
// its kind, its root and its files.
import type { CommitEntry, StoredCommit } from "../../plugin/store.ts";
import type { ClassOf, CommittedFile, Snapshot } from "../history.ts";
import { addressOf, Chunk, type Mention } from "./chunk.ts";
import { Cursor } from "./cursor.ts";
import { ADDRESS_SIZE, FILES, KINDS, ROLES } from "./format.ts";
import { readFileItem, scanNode, scanSpan, skipNode } from "./items.ts";
import { limits } from "../../plugin/limits.ts";
import { readName } from "./scalars.ts";
import { eachItem, readBytes, readSpan, runsOf } from "./sequence_read.ts";
import type { Span } from "./sequence_read.ts";
import { type Form, writeBytes, writeSequence } from "./sequence_write.ts";
import type { RecordReader } from "./reader.ts";
import { RecordOrigin } from "./tree_read.ts";
import { TreeWriter } from "./tree_write.ts";
import { type Piece, textBytes, Writer } from "./writer.ts";

/** The most files and folders in one commit. */
export const MAX_FILES = 1_000_000;

/** Gives the sequence that a file's bytes were written or read as. */
const sequences = new WeakMap<CommittedFile["bytes"], () => Piece>();

const FILE_FORM: Form<CommittedFile> = {
  kind: FILES,
  inline: 200,
  least: 448,
  put(out, { name, role, reading, bytes }): void {
    out.text(name);
    out.byte(ROLES.indexOf(role));
    out.text(reading);
    const known = sequences.get(bytes);
    if (known) return out.piece(known());
    const [start, firstMention] = [out.length, out.mentions.length];
    writeBytes(out, bytes());
    const piece = out.since(start, firstMention);
    sequences.set(bytes, () => piece);
  },
};

/** Writes all of a commit's data but the checksum and the classes. */
export function writeSnapshot(snapshot: Snapshot): Piece & { size: number } {
  const out = new TreeWriter();
  out.byte(KINDS.indexOf(snapshot.kind));
  out.root(snapshot.tree);
  writeSequence(out, snapshot.files(), FILE_FORM);
  return { ...out.since(0, 0), size: out.length + out.cutBytes };
}

function checksum(entry: Omit<CommitEntry, "id">, rest: Uint8Array): string {
  const micros = entry.timestamp.epochNanoseconds / 1000n;
  const [head] = textBytes(`${micros}\0${entry.message}\0`);
  const all = new Uint8Array(head.length + rest.length);
  all.set(head);
  all.set(rest, head.length);
  return addressOf(all);
}

/** Puts the checksum and the classes in front of a written snapshot. */
export function seal(
  entry: Omit<CommitEntry, "id">,
  classes: ReadonlySet<string>,
  snapshot: Uint8Array,
): Uint8Array {
  const out = new Writer(512);
  out.raw(new Uint8Array(ADDRESS_SIZE));
  out.uint(classes.size);
  for (const name of classes) out.text(name);
  out.raw(snapshot);
  const data = out.bytes.slice(0, out.length);
  data.setFromHex(checksum(entry, data.subarray(ADDRESS_SIZE)));
  return data;
}

/** Refuses a commit whose message, time or data is not as it was written. */
export function verify(commit: StoredCommit, reader: RecordReader): void {
  const { id, data } = commit;
  const stated = data.subarray(0, ADDRESS_SIZE).toHex();
  if (stated === checksum(commit, data.subarray(ADDRESS_SIZE))) return;
  throw reader.damaged(`commit ${id} does not match its checksum`);
}

/** A commit's data, checked, with none of its records read yet. */
export class CommitData {
  /** Every class in the tree, and perhaps some that no longer are. */
  readonly classes: string[] = [];
  readonly kind: Snapshot["kind"];
  readonly base: number;
  /** What messages call the commit: `DB@ID`. */
  readonly name: string;
  readonly #chunk: Chunk;
  readonly #rootAt: number;
  readonly #files: Span;

  constructor(commit: StoredCommit, readonly reader: RecordReader) {
    verify(commit, reader);
    this.name = `${reader.name}@${commit.id}`;
    // It is read like a record, with its checksum for an address.
    const address = commit.data.subarray(0, ADDRESS_SIZE).toHex();
    this.#chunk = new Chunk(address, reader);
    this.#chunk.isRecord = false;
    this.#chunk.data = commit.data;
    const cursor = new Cursor(this.#chunk, ADDRESS_SIZE, commit.data.length);
    for (let left = cursor.uint(); left > 0; left--) {
      this.classes.push(readName(cursor));
    }
    this.kind = KINDS[cursor.byte()] ?? cursor.fail("its kind is unknown");
    this.base = cursor.time();
    this.#rootAt = cursor.at;
    skipNode(cursor);
    this.#files = readSpan(cursor);
    const { count } = this.#files;
    const most = [0, 1, MAX_FILES][KINDS.indexOf(this.kind)];
    if (!cursor.isDone || count > most || (this.kind === "file" && !count)) {
      cursor.fail("a commit's files do not suit its kind");
    }
  }

  /** A cursor at the root node. */
  root(): Cursor {
    return new Cursor(this.#chunk, this.#rootAt, this.#chunk.data!.length);
  }

  /** The records and classes that the data itself names. */
  mentions(): Mention[] {
    const found: Mention[] = [];
    scanNode(this.root(), found);
    scanSpan(this.#files, FILES, found);
    return found;
  }

  /** The tree and the files. Their records must be readable without waiting. */
  snapshot(classOf: ClassOf): Snapshot {
    const origin = new RecordOrigin(this.name, this.base, classOf);
    const tally = { weight: 0, height: 0 };
    const tree = origin.node(this.root(), tally, limits.nodes);
    let files: CommittedFile[] | undefined;
    return { kind: this.kind, tree, files: () => files ??= this.#readFiles() };
  }

  #readFiles(): CommittedFile[] {
    const files: CommittedFile[] = [];
    for (const run of runsOf(this.#files)) {
      eachItem(run, FILES, (cursor) => {
        const { bytes: span, ...about } = readFileItem(cursor);
        const bytes = () => readBytes(span);
        sequences.set(bytes, () => pieceOf(span));
        files.push({ ...about, bytes });
      });
    }
    return files;
  }
}

/** A stored sequence of bytes, as it is written. */
function pieceOf(span: Span): Piece {
  const out = new Writer(256);
  out.uint(span.count);
  out.raw(span.chunk.data!.subarray(span.start - 2, span.end));
  scanSpan(span, -1, out.mentions);
  return out.since(0, 0);
}
