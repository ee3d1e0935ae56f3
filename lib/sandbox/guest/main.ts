// The sandboxed process starts here. Nothing in it is a security check, since the
// script shares this process. The limits are set by launch.ts and the host.
import { joinLabels, parseLabels } from "../../io/labels.ts";
import { use } from "../../plugin/registry.ts";
import {
  listTypedNames,
  ParamError,
  sendWarningsTo,
  setLabels,
} from "../../tree/mod.ts";
import { ask, receive } from "./channel.ts";
import { useHostFiles } from "./files.ts";
import { watchCodecs } from "./formats.ts";
import useHostHistories from "./history.ts";
import { useHostImports } from "./imports.ts";
import type { GuestTask } from "../task.ts";

/** The most characters of a message that are sent. */
const LONGEST = 100_000;

function fail(error: unknown, kind?: "rules"): never {
  const isError = error instanceof Error;
  const isOurs = error instanceof ParamError ||
    error instanceof Deno.errors.NotCapable;
  const message = isOurs
    ? error.message
    : isError
    ? String(error)
    : `The script threw ${Deno.inspect(error)}`;
  const stack = isError ? String(error.stack).slice(-20_000) : "";
  const isDenied = error instanceof Deno.errors.NotCapable;
  ask({
    op: "fail",
    message: message.slice(0, LONGEST),
    stack,
    kind: isDenied ? "permission" : kind,
  });
  Deno.exit(1);
}

function useHostLabels(files: string[]): void {
  setLabels(() =>
    joinLabels(
      files.map((file) => parseLabels(ask({ op: "labels", file }).body, file)),
    )
  );
}

/** Lets the host's list of changes use the names that the script used. */
function sendTypedNames(): void {
  const names = listTypedNames().join("\n").slice(0, LONGEST);
  if (names && Deno.exitCode === 0) ask({ op: "names", names });
}

async function perform(task: GuestTask): Promise<void> {
  const { script, labels, check } = task;
  sendWarningsTo((text) =>
    ask({ op: "warn", message: text.slice(0, LONGEST) })
  );
  useHostFiles();
  useHostHistories();
  if (task.standsAlone) watchCodecs();
  else useHostImports(script);
  Object.defineProperty(Deno, "mainModule", { value: script });
  useHostLabels(labels ?? []);
  for (const plugin of task.plugins) use((await import(plugin)).default);
  addEventListener("unload", sendTypedNames);
  if (!check) return void await import(script);
  const { checkRules } = await import("./rules.ts");
  await checkRules(check).catch((error) => fail(error, "rules"));
}

/** Does the task that the host sends. */
export function start(): void {
  Error.stackTraceLimit = 50;
  addEventListener("error", (event) => fail(event.error));
  addEventListener("unhandledrejection", (event) => fail(event.reason));

  perform(receive().head as unknown as GuestTask).catch(fail);
}
