// The calls between the page and the server. Values are sent as their exact text,
// so NaN and big integers survive. Nodes are found by position, as keys may repeat.
//
// A layout is one arrangement of a view's rows and columns, and has an id. The page
// sends that id with each edit, so that an edit cannot reach a row that has moved.

/** The position of a node in its parent, at each level from the root down. */
export type Address = number[];

/** How a document is laid out in rows and columns. It never changes the document. */
export interface View {
  mode: "tree" | "grid";
  /** The container whose children are shown. */
  at: Address;
  /** The containers that the tree shows open, each as its address joined by dots. */
  open: string[];
  sort?: { column: number; isDescending: boolean };
  filter?: string;
  /** Rows stay put while values are edited. A new stamp sorts and filters them again. */
  stamp?: number;
  /** An earlier commit to show instead of the edited tree. */
  commit?: number;
}

/** A block of a view's cells. Each end is included. */
export interface Range {
  top: number;
  bottom: number;
  left: number;
  right: number;
}

export interface Point {
  row: number;
  column: number;
}

/** Where an edit put the selected rows, or their copies. */
export interface RowMoves {
  revision: number;
  moves: [from: Address, to: Address][];
}

/** The page's selection, and the layout in which it was made. */
export interface Selection {
  layout: number;
  cursor: Point;
  anchor: Point;
  rowMoves?: RowMoves;
}

/** A view and a selection, moved to where their nodes are in a newer layout. */
export interface Carried {
  view: View;
  cursor: Point;
  anchor: Point;
  /** Whether the cursor's node is gone, so that the cursor is on another node. */
  isLost: boolean;
}

export interface Problem {
  level: "error" | "warn";
  message: string;
  address?: Address;
}

export interface Cell {
  type: string;
  /** A scalar's text, cut short if it is long, or an outline of a container. */
  text: string;
  mark?: "changed" | "added";
  problem?: Problem;
}

export interface Row {
  address: Address;
  label: string;
  /** Whether the label is a key, and not a position. */
  hasKey: boolean;
  /** The cells that were asked for, by column. A row may lack some. */
  cells: Record<number, Cell>;
  /** The details that only the tree view shows. */
  branch?: {
    depth: number;
    isOpen?: boolean;
    name?: string;
    kind: string;
    time: string;
  };
}

/** The part of a view that is on the screen. */
export interface Sheet {
  /** The id of the layout that these rows belong to. */
  layout: number;
  carried?: Carried;
  /** A column that the filter tests, and no row has. */
  unknownColumn?: string;
  trail: { label: string; address: Address }[];
  isTable: boolean;
  isStruct: boolean;
  columns: string[];
  /** Whether the first column holds the rows' names. */
  hasNames: boolean;
  rowCount: number;
  top: number;
  rows: Row[];
}

/** What a model or the rules say about a value. */
export interface Guidance {
  title?: string;
  description?: string;
  bounds: string[];
  choices: string[];
}

/** Everything about one node. */
export interface Detail extends Guidance {
  address: Address;
  /** The row that it is in, with no cells. */
  row: Row;
  path: string;
  type: string;
  className?: string;
  /** A scalar's whole text. */
  text?: string;
  length?: number;
  isTable: boolean;
  time: string;
  mark?: Cell["mark"];
  /** Its saved value or, when an earlier commit is shown, its latest one. */
  other?: string;
  problems: Problem[];
}

export interface Status {
  name: string;
  revision: number;
  changeCount: number;
  canUndo: boolean;
  canRedo: boolean;
  problems: Problem[];
  problemCount: number;
  conflicts: { path: string; base: string; mine: string; theirs: string }[];
  /** Why the file or history cannot be read at present. */
  readError?: string;
  /** For a history, the commit that the edits start from. */
  head?: number;
  /** The file extensions of the patches that the edits can be exported as. */
  patches: string[];
}

/** An edit of the cells in a range, or of their rows. */
export type Action =
  | { kind: "set"; text: string; type?: string }
  | { kind: "paste"; text: string }
  | { kind: "scale" | "shift"; by: string; isRounded: boolean }
  | { kind: "add"; to: Address; key: string; type: string; text: string }
  | { kind: "duplicate"; key: string }
  | { kind: "move"; by: 1 | -1 }
  | { kind: "remove" | "reset" | "restore" | "restoreAll" };

/** A diff, of which only the start is listed if it is long. */
export interface Changes {
  summary: string;
  count: number;
  lines: { kind: string; path: string; before: string; after: string }[];
}

export interface Commit {
  id: number;
  message: string;
  time: string;
}

export interface Found {
  count: number;
  hits: { address: Address; path: string; text: string }[];
}

export interface Workspace {
  name: string;
  isFolder: boolean;
  isReadOnly: boolean;
  types: readonly string[];
  files: { name: string; isEdited: boolean }[];
}

interface ViewRange {
  view: View;
  range: Range;
}

/** Every call, with its arguments and result. Each but `workspace` is about one file. */
export interface Calls {
  workspace(input: object): Workspace;
  /** With `follow`, it first merges any change made outside the editor. */
  status(input: { follow?: boolean }): Status;
  firstView(input: object): View;
  sheet(input: ViewRange & { selected?: Selection }): Sheet;
  detail(input: ViewRange): Detail | null;
  /** Completions for text that is being typed, and why it does not fit, if so. */
  hint(input: ViewRange & { text: string }): {
    completions: string[];
    misfit?: string;
  };
  search(input: { view: View; query: string }): Found;
  locate(input: { view: View; address: Address }): {
    view: View;
    layout: number;
    row: number;
    column: number;
  };
  copy(input: ViewRange): string;
  /** `layout` is the one that the range was chosen in. */
  edit(input: { layout?: number; range: Range; action: Action }): RowMoves;
  undo(input: object): void;
  redo(input: object): void;
  review(input: object): Changes;
  save(input: { message: string }): string;
  resolve(input: { keep: "mine" | "theirs" }): void;
  /** `as` is `script`, or one of the status's `patches`. */
  export(input: { as: string }): { name: string; base64: string };
  commits(input: { count: number }): { count: number; latest: Commit[] };
  compare(input: { from: number; to: number }): Changes;
}

export type Input<K extends keyof Calls> = Parameters<Calls[K]>[0];
export type Output<K extends keyof Calls> = ReturnType<Calls[K]>;

export interface Reply<T> {
  result?: T;
  error?: string;
  warnings: string[];
}
