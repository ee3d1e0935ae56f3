import type { Sheet } from "../../protocol.ts";
import { perform } from "../commands.ts";
import { placeholder, px } from "../controls.ts";
import { scrollWindow } from "../navigation.ts";
import {
  type Children,
  h,
  useLayoutEffect,
  useRef,
  useState,
} from "../preact.ts";
import { isEditable, state } from "../state.ts";
import { CellEditor } from "./cell_editor.ts";
import { Geometry, ROW_HEIGHT } from "./geometry.ts";
import { onSheetKey } from "./keys.ts";
import { bodyRow, cellId, heading } from "./rows.ts";

/** Pastes over the selection. The browser sends this to the page, not to the sheet. */
export function onPaste(event: ClipboardEvent): void {
  const text = event.clipboardData?.getData("text/plain");
  if (document.activeElement?.id !== "sheet" || !text || !isEditable()) return;
  event.preventDefault();
  perform({ kind: "paste", text });
}

/** The tree or the grid: one scrolling sheet of cells with a cursor. */
export function SheetView({ sheet }: { sheet: Sheet }): Children {
  const { view, cursor, draft, window } = state;
  const scroller = useRef<HTMLDivElement>(null);
  const [[room], setSize] = useState([800, 0]);
  const isTree = view.mode === "tree";
  const geometry = new Geometry(sheet, isTree, room);
  const onScroll = () => scrollWindow(geometry.windowIn(scroller.current!));

  useLayoutEffect(() => {
    const element = scroller.current!;
    const measure = () => setSize([element.clientWidth, element.clientHeight]);
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    measure();
    if (document.activeElement === document.body) {
      element.querySelector<HTMLElement>("#sheet")!.focus();
    }
    return () => observer.disconnect();
  }, []);
  useLayoutEffect(
    () => geometry.scrollTo(scroller.current!, cursor),
    [cursor, !draft, sheet.rowCount],
  );
  useLayoutEffect(onScroll);

  const isDrawn = sheet.rows[cursor.row - sheet.top] &&
    (cursor.column < geometry.fixedCount ||
      (cursor.column >= window.left && cursor.column <= window.right));
  const scrolled = cursor.column < geometry.fixedCount &&
    scroller.current?.scrollLeft;
  return h(
    "div",
    { class: `scroller ${view.mode}`, ref: scroller, onScroll },
    h(
      "div",
      {
        id: "sheet",
        role: isTree ? "treegrid" : "grid",
        tabIndex: 0,
        style: {
          width: px(geometry.width),
          height: px((sheet.rowCount + 1) * ROW_HEIGHT),
        },
        "aria-label": "Parameters",
        "aria-multiselectable": true,
        "aria-readonly": !isEditable(),
        "aria-rowcount": sheet.rowCount + 1,
        "aria-colcount": sheet.columns.length + (isTree ? 3 : 1),
        "aria-activedescendant": isDrawn ? cellId(cursor) : undefined,
        onKeyDown: onSheetKey,
      },
      heading(geometry, window),
      sheet.rows.map((row, at) =>
        bodyRow(row, sheet.top + at, geometry, window)
      ),
    ),
    sheet.rowCount === 0 &&
      (view.filter
        ? placeholder(
          sheet.unknownColumn
            ? `There is no column named ${sheet.unknownColumn}`
            : "No row matches",
          "Try words, or a test such as weight > 90.",
        )
        : placeholder("This is empty")),
    draft && h(CellEditor, {
      left: geometry.edges[cursor.column] + (scrolled || 0),
      top: (cursor.row + 1) * ROW_HEIGHT,
      width: geometry.widthOf(cursor.column),
    }),
  );
}
