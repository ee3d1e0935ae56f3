import { readLimited } from "../../io/files.ts";
import { later } from "../../startup/later.ts";
import { FileError, noteTypedName, printWarning } from "../../tree/mod.ts";
import { type Frame, garbled, pack, ScriptError, Splitter } from "../frames.ts";
import { authorize } from "../grants.ts";
import type { Home } from "./home.ts";
import type { GuestTask, Mod } from "../task.ts";
import { isUsableInPlace, ORIGIN } from "../package.ts";
import { kill, launch } from "./launch.ts";
import type { Modules } from "./modules.ts";
import { paths } from "../paths.ts";
import type { Stage } from "../stage/stage.ts";
import type { Limits } from "../limits.ts";
import { outOfMemory, watch } from "./watch.ts";

const loadModules = later<typeof import("./modules.ts")>(
  "sandbox/host/modules",
);
const loadFailure = later<typeof import("./failure.ts")>(
  "sandbox/host/failure",
);
const loadPackageCopy = later<typeof import("./package_copy.ts")>(
  "sandbox/host/package_copy",
);

/** Everything about one run of a guest. */
export interface Run {
  mod: Mod;
  args: string[];
  stage: Stage;
  limits: Limits;
  home: Home;
  /** The URLs of the plugins that the user trusts. */
  trusted: string[];
  /** The label files, which the script may read. */
  labels?: string[];
  /** These two receive the script's standard output and error, which are untrusted. */
  onPrint(line: string): void;
  onMessage(line: string): void;
  /** Answers a request about a history. */
  history(request: Required<Frame>): Promise<Frame>;
  /** Ends the guest early. */
  signal?: AbortSignal;
}

const LONGEST_LINE = 2 ** 24;
const V8_GAVE_UP = /^<--- Last few GCs|^# Fatal .*out of memory/;

/** Gathers bytes into lines of text, and cuts one that never ends. */
function lineReader(take: (line: string) => void) {
  const decoder = new TextDecoder();
  let rest = "";
  return (bytes?: Uint8Array): void => {
    const text = decoder.decode(bytes, { stream: bytes !== undefined });
    const lines = text.includes("\n")
      ? (rest + text).split(/\r?\n/)
      : [rest + text];
    rest = lines.pop()!;
    if (rest.length > (bytes ? LONGEST_LINE : 0)) {
      lines.push(rest);
      rest = "";
    }
    if (lines.length > 0) take(lines.join("\n"));
  };
}

function text(value: unknown): string {
  if (typeof value !== "string") throw garbled();
  return value;
}

/** Makes the function that answers a guest, and trusts nothing that it is sent. */
function server(run: Run, packageUrl: string) {
  const { stage, mod, trusted } = run;
  let loaded: Modules | undefined;
  const modules = async () =>
    loaded ??= new (await loadModules()).Modules({
      grants: stage.grants,
      folder: mod.folder,
      entries: [mod.entry, ...mod.plugins].map((path) => paths.toUrl(path)),
      packageUrl,
      trusted,
      onRead: (path) => stage.onUse?.(path, "read"),
    });
  const source = async (url: string) => (await modules()).source(url);
  return async ({ head, body }: Required<Frame>): Promise<Frame> => {
    switch (head.op) {
      case "read": {
        const { bytes, time } = stage.read(text(head.path));
        return { head: { time }, body: bytes };
      }
      case "labels": {
        const file = run.labels?.find((one) => one === head.file);
        return { head: {}, body: readLimited(text(file)).bytes };
      }
      case "readDisk":
        return { head: {}, body: stage.readDisk(text(head.path)).bytes };
      case "write": {
        const format = head.format === undefined
          ? undefined
          : text(head.format);
        const foreign = head.isForeign ? { format } : undefined;
        stage.write(text(head.path), body, head.isTree === true, foreign);
        return { head: {} };
      }
      case "warn":
        printWarning(text(head.message));
        return { head: {} };
      case "names":
        for (const name of text(head.names).match(/^\w+$/gm) ?? []) {
          noteTypedName(name);
        }
        return { head: {} };
      case "stat":
        return { head: { ...stage.stat(text(head.path)) } };
      case "list":
        return { head: { entries: stage.list(text(head.path)) } };
      case "mkdir":
        authorize(stage.grants, "write", text(head.path));
        return { head: {} };
      case "resolve": {
        const [specifier, parent] = [text(head.specifier), text(head.parent)];
        const url = await (await modules()).resolve(specifier, parent);
        return { head: { url } };
      }
      case "source":
        return { head: { source: await source(text(head.url)) } };
      case "history":
        return await run.history({ head, body });
      case "fail": {
        const { failure } = await loadFailure();
        const [message, stack] = [text(head.message), text(head.stack)];
        throw await failure(message, stack, head.kind, { packageUrl, source });
      }
      default:
        throw garbled();
    }
  };
}

/** The reply that makes the guest throw the same kind of error. */
function refusal(error: unknown): Frame {
  if (error instanceof ScriptError) throw error;
  const { name, message, cause } = error as Error;
  const { reason = message, file } = error as FileError;
  const system = error instanceof FileError
    ? (cause as Error)?.name
    : undefined;
  return { head: { error: { name, reason, file, system } } };
}

/** Starts a guest, and says what it is to do. */
function begin(run: Run, packageUrl: string): [Deno.ChildProcess, GuestTask] {
  const { mod, args, home, labels, limits: { memory } } = run;
  const { net, env } = run.stage.grants;
  const plugins = [
    ...run.trusted,
    ...mod.plugins.map((path) => paths.toUrl(path)),
  ];
  const script = mod.isLone && plugins.length === 0 ? mod.entry : undefined;
  const wanted = { script, args, net, env, memory, home, packageUrl };
  const { child, standsAlone } = launch(wanted);
  const task = { script: paths.toUrl(mod.entry), plugins, standsAlone, labels };
  return [child, task];
}

/**
 * Runs a script in a guest process, or with `check` its mod's rules. What it
 * saves is left on the stage. It throws a `ScriptError` unless all ended well.
 */
export async function runGuest(
  run: Run,
  check?: GuestTask["check"],
): Promise<void> {
  const { stage, limits, signal } = run;
  const packageUrl = isUsableInPlace()
    ? ORIGIN
    : await (await loadPackageCopy()).copyPackage(run.home);
  const [child, task] = begin(run, packageUrl);
  let failure: unknown;
  const stop = (reason: unknown) => {
    failure ??= reason;
    kill(child);
  };
  const abort = () => stop(signal!.reason);
  signal?.addEventListener("abort", abort);
  const writer = child.stdin.getWriter();
  // A guest that has ended takes no reply, and its status will say why.
  const send = (frame: Frame) => writer.write(pack(frame)).catch(() => {});

  const converse = async () => {
    const answer = server(run, packageUrl);
    const splitter = new Splitter((length) => stage.checkRoom(length, 0));
    const printed = lineReader(run.onPrint);
    try {
      signal?.throwIfAborted();
      await send({ head: { ...task, check } });
      // The pipe stays open, or the guest could report a broken pipe before it
      // ends.
      for await (const chunk of child.stdout.values({ preventCancel: true })) {
        for (const part of splitter.push(chunk)) {
          if (part instanceof Uint8Array) printed(part);
          else if (!failure) await send(await answer(part).catch(refusal));
        }
      }
    } finally {
      printed();
    }
    return splitter.isCut;
  };
  const relay = async () => {
    let isCrashing = false;
    const printed = lineReader((lines) => {
      isCrashing ||= lines.split("\n").some((line) => V8_GAVE_UP.test(line));
      if (isCrashing) stop(outOfMemory(limits));
      else run.onMessage(lines);
    });
    for await (const chunk of child.stderr) printed(chunk);
    printed();
  };
  const talking = Promise.all([converse().catch(stop), relay().catch(stop)]);
  using _watching = watch(child.pid, run, stop);
  const [[isCut], { code, signal: killedBy }] = await Promise.all([
    talking,
    child.status,
  ]);
  signal?.removeEventListener("abort", abort);
  await writer.close().catch(() => {});
  if (failure) throw failure;
  if (killedBy) throw new ScriptError(`The script was ended by ${killedBy}`);
  if (code !== 0) throw new ScriptError(`The script exited with code ${code}`);
  if (isCut) throw garbled();
}
