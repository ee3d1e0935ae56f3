import { ROW_HEIGHT } from "../sheet/geometry.ts";

/** The tree and the grid. */
export const SHEET = `
.scroller {
  position: relative; flex: 1; overflow: auto; overflow-anchor: none;
  /* Opaque and on its own layer, it scrolls without being painted again. */
  background: var(--paper); will-change: scroll-position; contain: strict;
}
#sheet { position: relative; outline: 0; user-select: none; }
.row { position: absolute; display: flex; width: 100%; height: ${ROW_HEIGHT}px; font: var(--mono); }
:where(.row > div) { background: var(--paper); }
.row > div {
  flex: none; padding: 0 8px; line-height: ${
  ROW_HEIGHT - 1
}px; border-bottom: 1px solid var(--rule);
  white-space: pre; overflow: hidden; text-overflow: ellipsis;
}
.grid .row > div { border-right: 1px solid var(--rule); }
.row > .label, .row > .fixed { position: sticky; z-index: 1; left: 0; }
.grid .row > .fixed { border-right-color: var(--line); }
.grid .label { color: var(--faint); background: var(--panel); text-align: right; }
.heading { position: sticky; z-index: 2; top: 0; font: 600 12px system-ui, sans-serif; }
.heading > div { color: var(--faint); background: var(--panel); border-bottom-color: var(--line); }
.sortable { cursor: pointer; }
.heading > .sortable:hover, .heading > [aria-sort] { color: var(--ink); background: var(--hover); }
[aria-sort=ascending]::before { content: "↑ " / ""; }
[aria-sort=descending]::before { content: "↓ " / ""; }
.grid :is(.type-i8, .type-u8, .type-i16, .type-u16, .type-i32, .type-u32, .type-int, .type-f32, .type-f64, .type-quantity) { text-align: right; }
.grid .type-bool { text-align: center; }
:where(.type-hash) { color: var(--name); }
:where(.type-list, .type-struct, .type-null), .aside { color: var(--faint); }
.aside { font: 12px system-ui, sans-serif; }
.row > [aria-selected=true]:not(.changed, .added, .warn, .error), .chosen > .label, .chosen > .aside { background: var(--chosen); }
.row > [aria-selected=true]:is(.changed, .added, .warn, .error) { background-image: linear-gradient(#3b82f61f 0 0); }
.row > :is(.changed, .added, .error) { box-shadow: inset 3px 0 currentColor; }
.row > :is(.warn, .error) { text-decoration: underline wavy; text-underline-offset: 3px; }
.row > .changed:is(.type-list, .type-struct):not(.error, [aria-selected=true]) { background: var(--paper); }
.cursor { outline: 1px solid var(--faint); outline-offset: -1px; }
#sheet:focus .cursor { outline: 2px solid var(--accent); outline-offset: -2px; }
.twisty { display: inline-block; width: 20px; height: 100%; vertical-align: top; }
.folds { cursor: pointer; }
.folds::before {
  content: ""; display: block; width: 6px; height: 6px; margin: 9px 0 0 6px;
  border: solid var(--faint); border-width: 0 1.5px 1.5px 0; rotate: -45deg;
}
[aria-expanded=true] .folds::before { rotate: 45deg; }
.tick { display: inline-block; width: 14px; height: 14px; border: 1px solid var(--faint); border-radius: 3px; vertical-align: -3px; cursor: pointer; }
.tick[aria-checked=true] { border-color: var(--accent); background: var(--accent); }
.tick[aria-checked=true]::before {
  content: ""; display: block; width: 4px; height: 8px; margin: 1px auto;
  border: solid var(--paper); border-width: 0 2px 2px 0; rotate: 45deg; box-sizing: border-box;
}
.cell-editor { position: absolute; z-index: 3; max-width: 380px; background: var(--paper); box-shadow: var(--shadow); }
.cell-editor textarea {
  display: block; min-width: 100%; max-width: 100%; padding: 2px 6px; field-sizing: content; resize: none; outline: 0;
  border: 2px solid var(--accent); font: var(--mono); line-height: 18px; color: inherit; background: none;
}
.invalid textarea { border-color: var(--error); }
.cell-editor p { width: max-content; min-width: 100%; max-width: 260px; padding: 5px 8px; color: var(--error); background: var(--error-back); overflow-wrap: anywhere; }
.cell-editor ul { max-height: 260px; border: 1px solid var(--line); overflow: auto; }
`;
