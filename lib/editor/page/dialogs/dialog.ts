import type { Changes } from "../../protocol.ts";
import { breakable, button, placeholder } from "../controls.ts";
import { focusSheet } from "../navigation.ts";
import {
  type Children,
  h,
  useLayoutEffect,
  useRef,
  useState,
} from "../preact.ts";
import { update } from "../state.ts";

interface DialogProps {
  title: string;
  isWide?: boolean;
  /** The main button. The dialog closes when it is done, or shows why it failed. */
  submit?: { label: string; disabled?: boolean; run(): Promise<unknown> };
  /** Further buttons. */
  buttons?: Children;
  children?: Children;
}

export function closeDialog(): void {
  update({ dialog: undefined });
  focusSheet();
}

export function Dialog(props: DialogProps): Children {
  const { title, isWide, submit, buttons, children } = props;
  const element = useRef<HTMLDialogElement>(null);
  const [error, setError] = useState("");
  const [isBusy, setIsBusy] = useState(false);
  useLayoutEffect(() => element.current!.showModal(), []);

  useLayoutEffect(() => {
    element.current!.querySelector<HTMLElement>("[autofocus]")?.focus();
  }, [submit?.disabled]);

  async function onSubmit(event: Event): Promise<void> {
    event.preventDefault();
    if (!submit || submit.disabled || isBusy) return;
    setIsBusy(true);
    try {
      await submit.run();
      closeDialog();
    } catch (error) {
      setError((error as Error).message);
      setIsBusy(false);
    }
  }

  return h(
    "dialog",
    {
      ref: element,
      class: isWide ? "wide" : "",
      "aria-label": title,
      onClose: closeDialog,
    },
    h(
      "form",
      { onSubmit },
      h("h2", null, title),
      children,
      error && h("p", { class: "note error", role: "alert" }, error),
      h(
        "div",
        { class: "buttons" },
        button(submit ? "Cancel" : "Close", closeDialog),
        buttons,
        submit && h("button", {
          class: "primary",
          autofocus: true,
          disabled: submit.disabled || isBusy,
        }, submit.label),
      ),
    ),
  );
}

export function table(heads: string[], rows: Children[][]): Children {
  return h(
    "div",
    {
      class: "table",
      tabIndex: 0,
      role: "group",
      "aria-label": heads.join(", "),
    },
    h(
      "table",
      null,
      h("thead", null, h("tr", null, heads.map((text) => h("th", null, text)))),
      h(
        "tbody",
        null,
        rows.map((row) =>
          h("tr", null, row.map((cell) => h("td", null, cell)))
        ),
      ),
    ),
  );
}

export function changeTable(changes: Changes | undefined): Children {
  if (!changes) return placeholder("Comparing…");
  const { summary, count, lines } = changes;
  const part = count > lines.length
    ? `. These are the first ${lines.length}`
    : "";
  return [
    h("p", { class: "faint" }, summary + part),
    count > 0 && table(
      ["Path", "Before", "After"],
      lines.map(({ path, before, after }) => [
        breakable(path || "the root"),
        before && h("del", null, before),
        after && h("ins", null, after),
      ]),
    ),
  ];
}
