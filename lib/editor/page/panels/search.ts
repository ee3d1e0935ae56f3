import type { Found } from "../../protocol.ts";
import { valueOf } from "../controls.ts";
import { focusSheet, reveal } from "../navigation.ts";
import { type Children, h, useEffect, useState } from "../preact.ts";
import { call, report, TYPING_PAUSE } from "../server.ts";
import { state } from "../state.ts";
import { counted } from "../text.ts";

function summary({ count, hits }: Found): string {
  if (count === 0) {
    return "Nothing found. Try words, or a path such as rows[*].weight";
  }
  const part = count > hits.length ? `The first ${hits.length} of ` : "";
  return part + counted(count, "result");
}

export function Search(): Children {
  const [query, setQuery] = useState("");
  const [isOpen, setIsOpen] = useState(false);
  const [found, setFound] = useState<Found>();
  const [chosen, setChosen] = useState(0);

  useEffect(() => {
    if (!isOpen || !query.trim()) return;
    let isWanted = true;
    const timer = setTimeout(() =>
      call("search", { view: state.view, query })
        .then((result) => isWanted && setFound(result), report), TYPING_PAUSE);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [query, isOpen, state.status?.revision]);
  useEffect(() => {
    document.getElementById(`hit-${chosen}`)?.scrollIntoView({
      block: "nearest",
    });
  }, [chosen]);

  async function go(at: number): Promise<void> {
    const { hits } = found ?? await call("search", { view: state.view, query });
    if (hits[at]) await reveal(hits[at].address);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const way = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const last = (found?.hits.length ?? 1) - 1;
    if (way) setChosen(Math.max(0, Math.min(chosen + way, last)));
    else if (event.key === "Enter") go(chosen).catch(report);
    else if (event.key === "Escape") focusSheet();
    else return;
    event.preventDefault();
  }

  const shown = isOpen && query.trim() ? found : undefined;
  const hasHits = !!shown?.count;
  return h(
    "div",
    { class: "search", role: "search" },
    h("input", {
      id: "search",
      role: "combobox",
      value: query,
      placeholder: "Search keys, values and paths",
      autocomplete: "off",
      spellcheck: false,
      disabled: !state.status,
      "aria-label": "Search",
      "aria-expanded": hasHits,
      "aria-controls": hasHits ? "hits" : undefined,
      "aria-activedescendant": hasHits ? `hit-${chosen}` : undefined,
      onInput(event: Event) {
        setQuery(valueOf(event));
        setFound(undefined);
        setChosen(0);
      },
      onFocus: () => setIsOpen(true),
      onBlur() {
        setIsOpen(false);
        setFound(undefined);
      },
      onKeyDown,
    }),
    shown && h(
      "div",
      { class: "hits", onMouseDown: (event: Event) => event.preventDefault() },
      h("p", { role: "status" }, summary(shown)),
      hasHits && h(
        "ul",
        { id: "hits", role: "listbox", "aria-label": "Results" },
        shown.hits.map(({ path, text }, at) =>
          h(
            "li",
            {
              id: `hit-${at}`,
              role: "option",
              "aria-selected": at === chosen,
              onClick: () => go(at).catch(report),
            },
            h("span", null, path),
            h("span", { class: "faint" }, text),
          )
        ),
      ),
    ),
  );
}
