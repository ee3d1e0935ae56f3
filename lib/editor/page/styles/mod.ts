// The styles are modules, since a tarball holds only what some import names.
import { BASE } from "./base.ts";
import { PANELS } from "./panels.ts";
import { SHEET } from "./sheet.ts";

export const STYLE: string = BASE + PANELS + SHEET;
