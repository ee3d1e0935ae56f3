import { app } from "./app.ts";
import { finishDraft, step } from "./commands.ts";
import { openFile, refresh } from "./navigation.ts";
import { shortName } from "./panels/bars.ts";
import { render } from "./preact.ts";
import { call } from "./server.ts";
import { chordOf } from "./sheet/keys.ts";
import { onPaste } from "./sheet/sheet.ts";
import { onUpdate, state, update } from "./state.ts";

const FOLLOW_PAUSE = 1000;

const isUnsaved = (): boolean =>
  !!state.status?.changeCount ||
  !!state.workspace?.files.some(({ isEdited }) => isEdited);

function onKeyDown(event: KeyboardEvent): void {
  if (state.dialog || !state.status) return;
  const chord = chordOf(event);
  const isTyping = (event.target as Element).matches("input, textarea");
  const canEdit = !state.workspace!.isReadOnly;
  if (chord === "Ctrl+f") {
    const box = document.getElementById("search") as HTMLInputElement;
    box.focus();
    box.select();
  } else if (chord === "Ctrl+s" && canEdit) {
    finishDraft();
    update({ dialog: "review" });
  } else if (/^Ctrl\+[zy]$/.test(chord) && canEdit && !isTyping) {
    step(chord === "Ctrl+y" || event.shiftKey ? "redo" : "undo");
  } else return;
  event.preventDefault();
}

/** Polls for outside changes. It pauses while a cell or a dialog is being edited. */
async function follow(): Promise<void> {
  const { status, draft, dialog } = state;
  if (status && !draft && (!dialog || dialog === "plot") && !document.hidden) {
    // If it fails, the banner already says that the server cannot be reached.
    await refresh({ follow: true }).catch(() => {});
  }
  setTimeout(follow, FOLLOW_PAUSE);
}

/**
 * Draws synchronously, so that the next key press finds the text box. An update made
 * while drawing causes one more draw.
 */
function drawer(root: Element): () => void {
  let requests = 0;
  return () => {
    if (requests++ > 0) return;
    try {
      for (let drawn = 0; drawn < requests;) {
        drawn = requests;
        render(app(), root);
      }
    } finally {
      requests = 0;
    }
    const name = shortName(state.file);
    document.title = `${isUnsaved() ? "● " : ""}${
      name && `${name} – `
    }paramkit`;
  };
}

export async function start(): Promise<void> {
  const root = document.getElementById("app")!;
  root.replaceChildren();
  onUpdate(drawer(root));
  document.addEventListener("keydown", onKeyDown);
  document.addEventListener("paste", onPaste);
  addEventListener("hashchange", () => location.reload());
  addEventListener("beforeunload", (event) => {
    if (isUnsaved() || state.draft) event.preventDefault();
  });
  try {
    const workspace = await call("workspace", {});
    update({ workspace });
    const place = JSON.parse(sessionStorage.getItem("place") ?? "{}");
    const names = workspace.files.map(({ name }) => name);
    if (names.includes(place.file)) await openFile(place.file, place.view);
    else if (names.length > 0) await openFile(names[0]);
    setTimeout(follow, FOLLOW_PAUSE);
  } catch (error) {
    update({ failure: (error as Error).message });
  }
}
