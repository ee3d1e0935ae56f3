import type { Level } from "../plugin/validator.ts";
import { ParamError, type Place, placed, type Plain } from "../tree/mod.ts";

/** One problem with one value, and where it lies. */
export interface Issue extends Place {
  /** Whether it blocks the work. */
  readonly level: Level;
  /** What is wrong, without the file and line. */
  readonly message: string;
  /** The labelled parameter that it concerns, if it concerns one. */
  readonly param?: string;
  /** The labels of the value that a validator refused. */
  readonly labels?: Readonly<Record<string, Plain>>;
}

/** What a check of a tree or an adjustment found. */
export interface Report {
  /** Whether there are no errors. There may still be warnings. */
  readonly ok: boolean;
  /** The problems that block. */
  readonly errors: readonly Issue[];
  /** The problems that do not. */
  readonly warnings: readonly Issue[];
}

/** Sorts issues by their level. */
export function toReport(issues: readonly Issue[]): Report {
  const errors = issues.filter((issue) => issue.level === "error");
  const warnings = issues.filter((issue) => issue.level === "warn");
  return { ok: errors.length === 0, errors, warnings };
}

/** An issue on one line, with its file, its line and its path. */
export function issueText(issue: Issue): string {
  const { path, message } = issue;
  const words = ` ${message.replace(/[.:](?= |$)/g, "")} `;
  const isNamed = !path || words.includes(` ${path} `);
  return placed(`${isNamed ? "" : `${path}: `}${message.trimEnd()}`, issue);
}

/** The messages of some issues, under each parameter's name or else each path. */
export function messagesOf(issues: readonly Issue[]): Record<string, string[]> {
  const groups = Map.groupBy(issues, (i) => i.param ?? i.path ?? "");
  return Object.fromEntries(
    [...groups].map(([key, group]) => [key, group.map((i) => i.message)]),
  );
}

/**
 * Data broke its rules. The message has a line for each problem.
 *
 * @example
 * ```ts
 * import { validate, ValidationError } from "@paramkit/core";
 * import assert from "node:assert/strict";
 *
 * const report = await validate({ lives: 0 }, { lives: { range: { min: 1 } } });
 * assert.equal(new ValidationError(report.errors).message, "lives 0 < min 1");
 * ```
 */
export class ValidationError extends ParamError {
  readonly #issues: readonly Issue[];

  /** Makes an error that lists `issues`, under a heading if one is given. */
  constructor(issues: readonly Issue[], heading?: string) {
    const lines = issues.map(issueText);
    const head = heading ??
      (lines.length === 1 ? undefined : `Found ${lines.length} problems`);
    super(head === undefined ? lines[0] : [`${head}:`, ...lines].join("\n  "));
    this.#issues = issues;
    for (const key of ["file", "path", "line", "column", "offset"] as const) {
      Object.defineProperty(this, key, { value: issues[0]?.[key] });
    }
  }

  /** Every problem. The error's own file, line and path are the first one's. */
  get issues(): readonly Issue[] {
    return this.#issues;
  }

  /** The messages by parameter or by path, as ParamTools groups them. */
  get messages(): Record<"errors" | "warnings", Record<string, string[]>> {
    const { errors, warnings } = toReport(this.#issues);
    return { errors: messagesOf(errors), warnings: messagesOf(warnings) };
  }
}
