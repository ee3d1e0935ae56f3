// Changes the view and the cursor, and fetches what the page shows.
import type { Address, Range, View } from "../protocol.ts";
import { call, report } from "./server.ts";
import {
  cursorRange,
  notify,
  ORIGIN,
  type Point,
  state,
  update,
} from "./state.ts";

/** Wraps `work` so that all calls made while it runs lead to just one more run. */
function coalesced(work: () => Promise<void>): () => Promise<void> {
  let running = Promise.resolve();
  let waiting: Promise<void> | undefined;
  return () =>
    waiting ??= running.then(() => {
      waiting = undefined;
      return running = work().catch(report);
    });
}

function clampToSheet({ row, column }: Point): Point {
  const { rowCount = 1, columns = [""] } = state.sheet ?? {};
  return {
    row: Math.max(0, Math.min(row, rowCount - 1)),
    column: Math.max(0, Math.min(column, columns.length - 1)),
  };
}

const loadDetail = coalesced(async () => {
  const { view, sheet } = state;
  if (!sheet) return;
  const detail = await call("detail", { view, range: cursorRange() });
  if (view === state.view) update({ detail });
});

/** Fetches the rows. If they have moved, the view and the selection move with them. */
async function fetchSheet(): Promise<void> {
  const { view, window: range, file, layout, cursor, anchor, rowMoves } = state;
  const selected = layout === undefined
    ? undefined
    : { layout, cursor, anchor, rowMoves };
  const sheet = await call("sheet", { view, range, selected });
  if (file !== state.file || view !== state.view || layout !== state.layout) {
    return;
  }
  const { carried } = sheet;
  const hasMovedSince = cursor !== state.cursor || anchor !== state.anchor ||
    rowMoves !== state.rowMoves;
  if (carried && hasMovedSince) return await fetchSheet();
  const { isLost, ...place } = carried ?? {};
  // Text that is being typed was meant for the node that is gone.
  if (isLost) state.draft = undefined;
  if (carried) state.rowMoves = undefined;
  update({ ...place, sheet, layout: sheet.layout, failure: undefined });
  if (isLost) {
    notify(
      "warn",
      "The selected value is not in this view. Check the selection before you edit.",
    );
  }
  if (carried) loadDetail();
  sessionStorage.setItem("place", JSON.stringify({ file, view: state.view }));
}

const loadSheet = coalesced(async () => {
  const { view } = state;
  try {
    await fetchSheet();
  } catch (error) {
    if (view !== state.view || state.isOffline) return;
    // What was shown may be gone, or absent from this commit.
    if (view.at.length > 0) return void enter([], "tree");
    update({ failure: (error as Error).message, sheet: undefined });
  }
});

async function loadView(): Promise<void> {
  await loadSheet();
  const [cursor, anchor] = [state.cursor, state.anchor].map(clampToSheet);
  if (
    JSON.stringify([cursor, anchor]) !==
      JSON.stringify([state.cursor, state.anchor])
  ) {
    update({ cursor, anchor });
  }
  await loadDetail();
}

export async function loadCommits(count = state.commitCount): Promise<void> {
  update({ commitCount: count, commits: await call("commits", { count }) });
}

/**
 * Fetches the status, and the rows if they have changed or `reload` is set. With
 * `follow`, the server first merges any outside change.
 */
export async function refresh(
  { follow = false, reload = false } = {},
): Promise<void> {
  const { file, status: old } = state;
  const status = await call("status", { follow });
  if (file !== state.file) return;
  update({ status });
  if (status.conflicts.length > 0 && !old?.conflicts.length) {
    update({ dialog: "conflicts" });
  }
  if (status.revision === old?.revision && !reload) return;
  await loadView();
  if (status.head !== old?.head) await loadCommits();
  if (!status.changeCount !== !old?.changeCount) {
    update({ workspace: await call("workspace", {}) });
  }
}

export async function openFile(file: string, view?: View): Promise<void> {
  const blank = { sheet: undefined, status: undefined, detail: undefined };
  update({
    ...blank,
    file,
    layout: undefined,
    failure: undefined,
    draft: undefined,
  });
  try {
    view ??= await call("firstView", {});
    if (file !== state.file) return;
    update({ view, cursor: ORIGIN, anchor: ORIGIN });
    await refresh({ follow: true });
  } catch (error) {
    if (file === state.file) update({ failure: (error as Error).message });
  }
}

/** Changes the view. The selection stays on its nodes, unless a cursor is given. */
export function changeView(
  change: Partial<View>,
  cursor?: Point,
): Promise<void> {
  const isNewOrder = "sort" in change || "filter" in change;
  const stamp = isNewOrder ? Math.random() : state.view.stamp;
  update({
    view: { ...state.view, ...change, stamp },
    draft: undefined,
    ...cursor && { cursor, anchor: cursor, layout: undefined },
  });
  return loadView();
}

const UNSORTED = { sort: undefined, filter: undefined };

/** Shows a container's children. */
export function enter(at: Address, mode: View["mode"]): Promise<void> {
  update({ sheet: undefined });
  return changeView({ at, mode, ...UNSORTED }, ORIGIN);
}

export function setOpen(address: Address, isOpen: boolean): void {
  const name = address.join(".");
  const others = state.view.open.filter((other) => other !== name);
  changeView({ open: isOpen ? [...others, name] : others });
}

/** Puts the cursor on a node, wherever it is. */
export async function reveal(address: Address): Promise<void> {
  const found = await call("locate", { view: state.view, address });
  const { view, layout, ...cursor } = found;
  if (view.mode !== state.view.mode) update({ sheet: undefined });
  update({ view, layout, cursor, anchor: cursor, draft: undefined });
  await loadView();
  focusSheet();
}

export function moveTo(point: Point, extend = false): void {
  const cursor = clampToSheet(point);
  update({ cursor, anchor: extend ? state.anchor : cursor });
  loadDetail();
}

export function scrollWindow(window: Range): void {
  if (JSON.stringify(window) === JSON.stringify(state.window)) return;
  state.window = window;
  loadSheet();
}

export function focusSheet(): void {
  document.getElementById("sheet")?.focus();
}
