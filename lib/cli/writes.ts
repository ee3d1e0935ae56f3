// Every write of a command passes here: it is checked, held until the command has
// ended well, and only then made.
import { commitNamed } from "../history/names/commit_name.ts";
import type { History } from "../history/history.ts";
import { shownName } from "../history/location.ts";
import { writeAllAtomically } from "../io/atomic.ts";
import { realPath, schemeOf, statOf } from "../io/files.ts";
import { findLabelFile } from "../io/labels.ts";
import { WrittenNames } from "../io/names.ts";
import {
  formatClash,
  identityOf,
  roleFinder,
  type Supporting,
  type Written,
} from "../io/replace.ts";
import { isPatchName } from "../plugin/patch/names.ts";
import { later } from "../startup/later.ts";
import { type Call, keyOf } from "../startup/quick_parse.ts";
import { FileError, ParamError } from "../tree/mod.ts";
import { type Command, UsageError, type Writes } from "./command.ts";
import type { Sources } from "./replaced.ts";
import { deferSignals, hearSignals } from "./signals.ts";
import { STREAM } from "./streams.ts";
import {
  counted,
  holdMessages,
  shownWarnings,
  takeStandardOutput,
  warn,
} from "./print/terminal.ts";

const loadReplaced = later<typeof import("./replaced.ts")>("cli/replaced");

/** Whether a name such as `lab.db@old` may be meant as a file. `lab.db@3` never is. */
function mayBeFile(path: string): boolean {
  const id = commitNamed(path)?.id;
  return id !== undefined && !schemeOf(path) && !/^\d+$/.test(`${id}`);
}

/** The largest file that is read to see what a write loses. */
const MOST_COMPARED = 16 * 2 ** 20;

/** The files that a command's flags name in a supporting role. */
function namedByFlags(command: Command<never>, { flags }: Call): Supporting {
  return Object.fromEntries(command.flags.flatMap((flag) => {
    const key = keyOf(flag);
    const given = flags[key] ?? (key === "labels" ? findLabelFile() : []);
    return flag.role ? [[flag.role, [given].flat() as string[]]] : [];
  }));
}

/** A file, or the sending of one to standard output. */
type Write = [path: string, bytes: Uint8Array] | (() => void);

function makeAll(writes: readonly Write[]): void {
  writeAllAtomically(writes.filter((one) => typeof one !== "function"));
  for (const one of writes) if (typeof one === "function") one();
}

let current: Outputs | undefined;

/** The writes of the command that is running. */
export class Outputs {
  readonly #roleOf: (path: string) => string | undefined;
  /** The outputs that the user named, other than a file that is edited in place. */
  readonly #replaced: string[];
  /** Whether one of those is a folder that is there already. */
  readonly #writesFolder: boolean;
  readonly #sources: Sources;
  readonly #isStrict: boolean;
  readonly #isHolding: boolean;
  readonly #held: Write[] = [];
  readonly #names = new WrittenNames();
  readonly #cleanUp = new DisposableStack();
  #toStandardOutput?: (bytes: Uint8Array) => () => void;
  #releaseMessages?: () => void;
  #signals?: Disposable;
  #hasBegun = false;

  /** Checks the names of the outputs that a command declares. */
  constructor(command: Command<never>, call: Call) {
    const { outputs = [], histories = [], supporting, edited, edit, oneByOne }:
      Writes = command.writes!(call.args, call.flags as never);
    const roleOf = roleFinder({
      ...namedByFlags(command, call),
      ...supporting,
    });
    this.#roleOf = (path) => path === edited ? undefined : roleOf(path);
    this.#sources = { inputs: call.args, edit };
    this.#isStrict = call.flags.strict === true;
    this.#isHolding = this.#isStrict || !oneByOne;
    if (histories.includes(STREAM)) {
      throw new UsageError("Cannot keep a history in standard output");
    }
    const named = outputs.filter((path) => path !== undefined);
    if (new Set(named.map(identityOf)).size < named.length) {
      throw new UsageError(`Cannot write ${named[0]}: two outputs go there`);
    }
    const own = identityOf(edited ?? call.args[0] ?? STREAM);
    this.#replaced = named.filter((path) =>
      path !== STREAM && identityOf(path) !== own
    );
    this.#writesFolder = this.#replaced.some((path) =>
      statOf(path)?.isDirectory
    );
    for (const path of named) if (path !== STREAM) this.#checkName(path);
    for (const path of named.filter(mayBeFile)) {
      warn(
        `${path}: It is written as a file, so the name will not mean a commit`,
      );
    }
    if (named.includes(STREAM)) {
      if (call.flags.json) {
        throw new UsageError(
          "Cannot use --json: a file goes to standard output",
        );
      }
      this.#toStandardOutput = takeStandardOutput(this.#cleanUp);
    }
    current = this;
  }

  #checkName(path: string): void {
    if (commitNamed(path) && !mayBeFile(path)) {
      throw new FileError(
        "Cannot write a file over a database: name another, " +
          'and add that to the history with "paramkit commit"',
        { file: shownName(path) },
      );
    }
    const role = this.#roleOf(path);
    if (role) throw new UsageError(`Cannot write ${path}: it is ${role}`);
    this.#names.add(path);
  }

  /** Takes a file from `save` or `files().write`. */
  write(
    path: string,
    bytes: Uint8Array,
    written?: Written,
  ): void | Promise<void> {
    let make: Write = [path, bytes];
    if (path === STREAM) make = this.#toStandardOutput!(bytes);
    else {
      this.#checkName(path);
      const clash = formatClash(path, bytes, written) ??
        formatClash(realPath(path), bytes, written);
      if (clash) {
        throw new UsageError(
          `Cannot write ${clash}. Name another file, or remove it first`,
          { file: path },
        );
      }
    }
    const format = written?.format;
    // A command on folders names only the folder, whose patches count too.
    const isCompared = this.#replaced.includes(path)
      ? format !== undefined
      : this.#writesFolder && isPatchName(path);
    const old = isCompared && statOf(path);
    if (
      !old || !old.isFile || Math.max(old.size, bytes.length) > MOST_COMPARED
    ) return this.#take(make);
    return loadReplaced().then(async ({ tellOfLoss }) => {
      await tellOfLoss(path, bytes, format, this.#sources);
      this.#take(make);
    });
  }

  #take(make: Write): void {
    if (this.#isHolding) {
      this.#releaseMessages ??= holdMessages(this.#cleanUp);
      this.#held.push(make);
    } else {
      this.begin();
      makeAll([make]);
    }
  }

  /** Throws if `--strict` has met a warning. Writing may start once it passes. */
  checkStrict(): void {
    const count = shownWarnings.length;
    this.#hasBegun = true;
    if (!this.#isStrict || count === 0) return;
    throw new ParamError(
      `Nothing was written, because of --strict and ${
        counted(count, "warning")
      }`,
    );
  }

  /**
   * Call it just before changing the disk at some paths. It throws if that is
   * refused.
   */
  begin(paths: readonly string[] = []): void {
    for (const path of paths) this.#checkName(path);
    this.checkStrict();
    this.#signals ??= this.#cleanUp.use(deferSignals());
  }

  /** Makes the writes that were held, and prints the messages held with them. */
  finish(): void {
    if (this.#held.length > 0) this.begin();
    else if (!this.#hasBegun) this.checkStrict();
    makeAll(this.#held);
    this.#releaseMessages?.();
  }

  async [Symbol.asyncDispose](): Promise<void> {
    if (this.#signals) await hearSignals();
    this.#cleanUp.dispose();
    current = undefined;
  }
}

/** The writes of the running command, which must have declared `writes`. */
export function outputs(): Outputs {
  return current!;
}

/**
 * Makes a history's commits obey `--strict`, and keeps a signal from cutting one
 * short.
 */
export function guardCommits(history: History): History {
  const append = history.append.bind(history);
  const guarded: Partial<History> = {
    async append(...args) {
      outputs().begin();
      const id = await append(...args);
      await hearSignals();
      return id;
    },
  };
  return Object.assign(history, guarded);
}
