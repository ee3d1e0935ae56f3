// The styles are modules, because a packed tarball holds only imported files.
import { BASE } from "./base.ts";
import { PANELS } from "./panels.ts";
import { SHEET } from "./sheet.ts";

export const STYLE: string = BASE + PANELS + SHEET;
