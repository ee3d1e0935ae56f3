import { timingSafeEqual } from "node:crypto";
import { ParamError, sendWarningsTo } from "../../tree/mod.ts";
import type { Reply } from "../protocol.ts";
import { type Asset, assetAt } from "./assets.ts";
import { answer, plotPage } from "./calls.ts";
import type { EditorOptions } from "./options.ts";
import { Workspace } from "./workspace.ts";

const HOST = "127.0.0.1";
const DENY_ALL = "default-src 'none'; base-uri 'none'; form-action 'none'";
const PLOT_POLICY =
  `${DENY_ALL}; style-src 'unsafe-inline'; frame-ancestors 'self'; sandbox`;

const pagePolicy = (nonce: string): string =>
  `${DENY_ALL}; script-src 'self' 'nonce-${nonce}'; style-src 'self'; ` +
  "img-src 'self'; connect-src 'self'; frame-src 'self'; " +
  "frame-ancestors 'none'; require-trusted-types-for 'script'";

/** A running editor. */
export interface Editor extends AsyncDisposable {
  /** The page's address, with the secret. */
  readonly url: string;
  /** The files that have edits which are not saved. */
  unsaved(): string[];
  /** A number that grows with every edit or save of any file. */
  revision(): number;
}

const randomText = (): string =>
  crypto.getRandomValues(new Uint8Array(16)).toHex();

function isSecret(given: string | null, secret: string): boolean {
  const [a, b] = [given ?? "", secret].map((s) => new TextEncoder().encode(s));
  return a.length === b.length && timingSafeEqual(a, b);
}

function respond({ type, text }: Asset, status = 200, policy = DENY_ALL) {
  return new Response(text, {
    status,
    headers: {
      "content-type": `${type}; charset=utf-8`,
      "content-security-policy": policy,
      "cache-control": "no-store",
      "cross-origin-resource-policy": "same-origin",
      "referrer-policy": "same-origin",
      "x-content-type-options": "nosniff",
    },
  });
}

const refusal = (status: number, text: string): Response =>
  respond({ type: "text/plain", text }, status);

/** Whether a request is addressed to this server, and comes from no other site. */
function isOwn({ headers }: Request, port: number): boolean {
  const [host, origin] = [headers.get("host"), headers.get("origin")];
  const hosts = [HOST, "localhost"]
    .map((name) => new URL(`http://${name}:${port}`).host);
  return hosts.includes(host ?? "") &&
    (origin === null || origin === `http://${host}`);
}

/** Runs calls one at a time, because each captures the thread's warnings. */
class CallQueue {
  #last: Promise<unknown> = Promise.resolve();

  run<T>(work: () => Promise<T>): Promise<Reply<T>> {
    const reply = this.#last.then(async () => {
      const warnings: string[] = [];
      using _warnings = sendWarningsTo((text) => warnings.push(text));
      try {
        return { result: await work(), warnings };
      } catch (error) {
        const isKnown = error instanceof ParamError;
        const text = isKnown ? error.message : `Unexpected fault: ${error}`;
        return { error: text, warnings };
      }
    });
    this.#last = reply;
    return reply;
  }
}

function listen(port: number, handler: Deno.ServeHandler) {
  try {
    return Deno.serve({ hostname: HOST, port, onListen() {} }, handler);
  } catch (error) {
    const reason = error instanceof Deno.errors.AddrInUse
      ? "it is in use"
      : (error as Error).message;
    throw new ParamError(`Cannot listen on port ${port}: ${reason}`);
  }
}

/** Serves the editor on loopback. A lone file or history that cannot be read is an error. */
export async function startEditor(options: EditorOptions): Promise<Editor> {
  await using stack = new AsyncDisposableStack();
  const workspace = stack.adopt(new Workspace(options), (one) => one.close());
  const [secret, queue] = [randomText(), new CallQueue()];
  // Warnings from opening the file go to the page, where the user is looking.
  const opening: string[] = [];
  if (!options.files) {
    using _warnings = sendWarningsTo((text) => opening.push(text));
    await workspace.open(workspace.listing.name);
  }

  async function handle(request: Request): Promise<Response> {
    if (!isOwn(request, port)) return refusal(403, "Foreign host or origin");
    const { pathname, searchParams: query } = new URL(request.url);
    if (request.method === "GET" && pathname !== "/plot") {
      const nonce = randomText();
      const asset = await assetAt(pathname, nonce);
      return asset
        ? respond(asset, 200, pagePolicy(nonce))
        : refusal(404, "Not found");
    }
    // A frame cannot send a header.
    const given = request.headers.get("x-secret") ?? query.get("secret");
    if (!isSecret(given, secret)) {
      return refusal(401, "Open the whole address that paramkit edit printed.");
    }
    if (pathname === "/plot") {
      const { result, error } = await queue.run(() =>
        plotPage(workspace, query.get("file") ?? "", query.get("path") ?? "")
      );
      return result
        ? respond({ type: "text/html", text: result }, 200, PLOT_POLICY)
        : refusal(400, error!);
    }
    const input = await request.json().catch(() => undefined);
    if (!input) return refusal(400, "Expected a JSON object");
    const reply = await queue.run(() =>
      answer(workspace, pathname.slice(1), input)
    );
    reply.warnings.unshift(...opening.splice(0));
    return respond({ type: "application/json", text: JSON.stringify(reply) });
  }

  const server = stack.use(listen(options.port ?? 0, handle));
  const { port }: Deno.NetAddr = server.addr;
  const running = stack.move();
  return {
    url: `http://${HOST}:${port}/#${secret}`,
    unsaved: () =>
      workspace.listing.files.filter((f) => f.isEdited).map((f) => f.name),
    revision: () => workspace.revision,
    [Symbol.asyncDispose]: () => running.disposeAsync(),
  };
}
