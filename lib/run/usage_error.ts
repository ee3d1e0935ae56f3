import { ParamError } from "../tree/mod.ts";

/** An option or a command line is wrong. The command exits with 2. */
export class UsageError extends ParamError {}
