import { FileError, ParamError } from "../../tree/mod.ts";
import { type Frame, pack, PREFIX, roomFor, unpack } from "../frames.ts";

// Kept before files.ts replaces standard input with an empty one for the script.
const read = Deno.stdin.readSync.bind(Deno.stdin);
const write = Deno.stdout.writeSync.bind(Deno.stdout);

/** How the host describes an error. `system` names Deno's class for its cause. */
interface Refusal {
  name: string;
  reason: string;
  file?: string;
  system?: string;
}

/** Reads or writes every byte. Node's streams may have made the pipe non-blocking. */
function move(bytes: Uint8Array, step: (rest: Uint8Array) => number | null) {
  for (let done = 0; done < bytes.length;) {
    try {
      done += step(bytes.subarray(done)) ?? Deno.exit(1);
    } catch (error) {
      if (!(error instanceof Deno.errors.WouldBlock)) throw error;
    }
  }
}

/** Waits for the host's next frame. If the host is gone, so is the guest. */
export function receive(): Required<Frame> {
  const prefix = new Uint8Array(PREFIX);
  move(prefix, read);
  const room = roomFor(prefix);
  move(room.subarray(PREFIX), read);
  return unpack(room);
}

function revive({ name, reason, file, system }: Refusal): Error {
  if (name === "NotCapable") return new Deno.errors.NotCapable(reason);
  if (name !== "FileError") return new ParamError(reason, { file });
  const Cause = Deno.errors[system as "NotFound"];
  return new FileError(reason, { file }, Cause && { cause: new Cause(reason) });
}

/** Asks the host and waits for its answer, or throws what it refused with. */
export function ask(head: Frame["head"], body?: Uint8Array): Required<Frame> {
  move(pack({ head, body }), write);
  const reply = receive();
  if (reply.head.error) throw revive(reply.head.error as Refusal);
  return reply;
}
