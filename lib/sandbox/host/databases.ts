import { shownName } from "../../history/location.ts";
import type { HistoryRequest } from "../../history/staged/remote.ts";
import { StagedHistory } from "../../history/staged/staged.ts";
import { schemeOf } from "../../io/files.ts";
import { FileError } from "../../tree/mod.ts";
import { type Frame, garbled } from "../frames.ts";
import { authorize, covers, locate } from "../grants.ts";
import { factsOf, paths, shown } from "../paths.ts";
import type { Stage } from "../stage/stage.ts";

/** The calls that do not reveal what a history holds. */
const BLIND = ["open", "count", "append"];

/** Throws if a script has staged a file over a database that the run commits to. */
export function checkNotSaved(stage: Stage, database: string): void {
  const clash = stage.files.find(({ path }) =>
    paths.key(path).replace(/-(journal|wal|shm)$/, "") === paths.key(database)
  );
  if (!clash) return;
  throw new FileError(
    "Cannot write the file: it belongs to a database that this run commits to",
    { file: shown(clash.path) },
  );
}

/** The histories that a script has opened, each with its commits held back. */
export class Databases {
  readonly #open = new Map<string, StagedHistory>();

  constructor(readonly stage: Stage) {}

  /** Those that have commits waiting. */
  get pending(): StagedHistory[] {
    return [...this.#open.values()].filter(({ staged }) => staged.length > 0);
  }

  /** Where a database really is, if the grants allow a call on it. */
  #authorize({ location, call, readOnly }: HistoryRequest): string {
    if (schemeOf(location)) {
      // The host would log in for the script, with the user's own password.
      throw new Deno.errors.NotCapable(
        `Cannot open ${shownName(location)}: a sandboxed script may use only ` +
          `a database that is a file`,
      );
    }
    const { grants } = this.stage;
    if (call === "append") return authorize(grants, "write", location);
    const real = locate(grants, location);
    if (real === undefined || covers(grants, "read", real)) {
      return authorize(grants, "read", location);
    }
    const needsRead = readOnly ||
      (covers(grants, "write", real) && !BLIND.includes(call) && factsOf(real));
    return authorize(grants, needsRead ? "read" : "write", location);
  }

  async answer({ head, body }: Required<Frame>): Promise<Frame> {
    const request = head as unknown as HistoryRequest;
    if (typeof request.location !== "string") throw garbled();
    const real = this.#authorize(request);
    if (factsOf(real)?.isSymlink) {
      throw new FileError("Cannot open the history: its link leads nowhere", {
        file: request.location,
      });
    }
    if (!BLIND.includes(request.call)) {
      for (const end of ["", "-wal"]) this.stage.onUse?.(real + end, "read");
    } else if (request.call !== "append") this.stage.onUse?.(real, "stat");
    if (request.call === "append") this.stage.checkWritable(real);
    this.stage.charge(body.length);
    const history = this.#open.get(paths.key(real)) ?? new StagedHistory(real);
    this.#open.set(paths.key(real), history);
    return await history.answer(request, body);
  }

  /** Throws unless each waiting commit may still be written to its database. */
  check(): void {
    for (const { location } of this.pending) {
      checkNotSaved(this.stage, location);
      authorize(this.stage.grants, "write", location);
    }
  }

  async close(): Promise<void> {
    for (const history of this.#open.values()) await history.close();
  }
}
