import { defaultRegistry, type Registry } from "../plugin/registry.ts";
import type {
  JoinedCheck,
  Level,
  Related,
  Subject,
} from "../plugin/validator.ts";
import {
  aType,
  checkReach,
  fit,
  isContainer,
  keyText,
  makeScalar,
  Misfit,
  nameOf,
  type Param,
  ParamError,
  parsePath,
  placeOf,
  type Plain,
  readValue,
  type ScalarType,
  selectAll,
  type Step,
  withTypedNames,
} from "../tree/mod.ts";
import { entriesOf, join, nodeAt, placeAt } from "./compile.ts";
import { Earlier } from "./earlier.ts";
import { type Issue, ValidationError } from "./issue.ts";

/** What else a tree is checked with. */
export interface CheckOptions {
  /** The file that messages name, if not the one that the tree was read from. */
  file?: string;
  /** The tree in which a bound of `"default"` is looked up. Rows pair as in a diff. */
  defaults?: Param;
}

interface Rule {
  readonly path: string;
  readonly steps: readonly Step[];
  readonly node: Param;
  /** The check for nodes of each type, since a literal is read as that type. */
  readonly checks: Map<string, JoinedCheck>;
  level: Level;
  isMatched: boolean;
  /** Why it matched nothing in the first of the trees where it got furthest. */
  miss?: { reason: string; reach: number };
  /** Whether it found an earlier value to compare with. Unset if it sought none. */
  hasCompared?: boolean;
}

const NO_DEFAULTS = "no defaults were given to compare it with. " +
  "Give validate an earlier file or a history as --defaults";

/** Whether a path is right for a tree, but leads to a list with no such rows yet. */
function isEmptyAt(tree: Param, steps: readonly Step[]): boolean {
  try {
    const reach = reachOf(tree, steps);
    if (reach === steps.length) return false;
    const [last] = selectAll(tree, steps.slice(0, reach));
    if (last.type !== "list" || last.length > 0) checkReach(tree, steps);
    return true;
  } catch (error) {
    if (error instanceof ParamError) return false;
    throw error;
  }
}

/** The type of a scalar, or of a list's first scalar. */
function elementType(node: Param): string {
  const isFilled = node.type === "list" && node.length > 0;
  return isFilled ? elementType(node.get(0)) : node.type;
}

/** A literal as a node of the type would give it, so that the two compare. */
function literal(type: string, input: Plain): Plain {
  if (!/^(hash|f32|date|datetime|quantity)$/.test(type)) return input;
  const value = typeof input === "string"
    ? readValue(type as ScalarType, input)
    : fit(type as ScalarType, input);
  if (value instanceof Misfit) return input;
  return makeScalar(type as ScalarType, value).toJSON();
}

function show(value: Plain): string {
  return Array.isArray(value)
    ? `[${value.map(show).join(", ")}]`
    : value?.constructor === Object
    ? "{…}"
    : String(value);
}

function relatedTo(node: Param, name: string, value = node.toJSON()): Related {
  return {
    name,
    labels: "",
    value,
    show,
    literal: (input) => literal(elementType(node), input),
  };
}

/** The struct that a node is in, past any lists between. */
function rowOf(node: Param): Param {
  let row = node.parent ?? node;
  while (row.type === "list" && row.parent) row = row.parent;
  return row;
}

function reasonOf(error: unknown): string {
  if (error instanceof ParamError) return error.reason;
  throw error;
}

/** How many of a path's steps lead somewhere in a tree. */
function reachOf(tree: Param, steps: readonly Step[]): number {
  let reach = 0;
  try {
    while (
      reach < steps.length &&
      selectAll(tree, steps.slice(0, reach + 1)).length > 0
    ) reach++;
  } catch (error) {
    if (!(error instanceof ParamError)) throw error;
  }
  return reach;
}

/**
 * A rule file, read and ready. It remembers which rules have matched, so that
 * one set can check many trees and then name the rules that matched in none.
 */
export class RuleSet {
  readonly #rules: Rule[] = [];
  readonly #registry: Registry;

  /** Reads rules, and throws one error for all that is wrong with them. */
  constructor(rules: Param, registry: Registry = defaultRegistry) {
    this.#registry = registry;
    if (rules.type !== "struct") {
      throw new ValidationError([{
        ...placeOf(rules),
        level: "error",
        message: `Cannot read the rules: expected an object that maps paths ` +
          `to validators, not ${aType(rules.type)}`,
      }]);
    }
    const issues: Issue[] = [];
    for (const [key, node] of rules.entries()) {
      try {
        const path = keyText(key);
        const rule: Rule = {
          path,
          steps: parsePath(path),
          node,
          checks: new Map(),
          level: "error",
          isMatched: false,
        };
        this.#checkFor(rule, "any");
        this.#rules.push(rule);
      } catch (error) {
        const message = reasonOf(error);
        const { file, line, column } = (error as ParamError).line
          ? error as ParamError
          : placeOf(node);
        issues.push({ file, line, column, level: "error", message });
      }
    }
    if (issues.length > 0) throw new ValidationError(issues);
  }

  #checkFor(rule: Rule, type: string): JoinedCheck {
    const known = rule.checks.get(type);
    if (known) return known;
    const entries = entriesOf(rule.node.toJSON(), {
      registry: this.#registry,
      name: `the rule ${rule.path}`,
      type,
      literal: (input) => literal(type, input),
      isName: (text) => !/^[+-]?\.?\d/.test(text) || text.startsWith("0x"),
      refer: (name) => void parsePath(name),
      place: (keys) => placeAt(rule.node, keys),
      node: (keys) => nodeAt(rule.node, keys),
    });
    if (entries.length > 0 && entries.every(({ level }) => level === "warn")) {
      rule.level = "warn";
    }
    const check = join(entries);
    rule.checks.set(type, check);
    return check;
  }

  /** Every value in a tree that breaks a rule. */
  check(tree: Param, options: CheckOptions = {}): Issue[] {
    const issues: Issue[] = [];
    const { file, defaults } = options;
    const earlier = defaults && new Earlier(defaults, tree);
    const unchanged = defaults && new Earlier(tree, tree);
    for (const rule of this.#rules) {
      let [nodes, leavers]: Param[][] = [[], []];
      try {
        nodes = selectAll(tree, rule.steps);
        if (nodes.length === 0) checkReach(tree, rule.steps);
        rule.isMatched = true;
        leavers = earlier?.leavers(rule.steps, nodes) ?? [];
      } catch (error) {
        const reason = reasonOf(error);
        if (rule.isMatched && nodes.length === 0) continue;
        const reach = reachOf(tree, rule.steps);
        if (reach > (rule.miss?.reach ?? -1)) rule.miss = { reason, reach };
      }
      let lacksDefaults = false;
      for (const node of nodes) {
        for (const issue of this.#issuesOf(rule, node, file, earlier)) {
          // Missing defaults are reported once, and not for each value.
          const isLack = issue.message.endsWith(NO_DEFAULTS);
          if (!(isLack && lacksDefaults)) issues.push(issue);
          lacksDefaults ||= isLack;
        }
      }
      if (rule.hasCompared === false && defaults) {
        rule.hasCompared = isEmptyAt(defaults, rule.steps);
      }
      // A row that left the filter is reported only for problems that its change caused.
      for (const node of leavers) {
        const anyway = this.#issuesOf(rule, node, file, unchanged)
          .map(({ message }) => message);
        for (const issue of this.#issuesOf(rule, node, file, earlier)) {
          if (!anyway.includes(issue.message)) issues.push(issue);
        }
      }
    }
    return issues;
  }

  #issuesOf(
    rule: Rule,
    node: Param,
    given?: string,
    earlier?: Earlier,
  ): Issue[] {
    const issues: Issue[] = [];
    const add = (message: string, level: Level = rule.level): void => {
      const place = placeOf(node);
      const file = given ?? place.file;
      issues.push({ ...place, file, level, message: message.trimEnd() });
    };
    const subject: Subject = {
      get name() {
        return nameOf(node);
      },
      labels: "",
      show,
      loaded: earlier && (() => {
        rule.hasCompared ||= earlier.has(node);
        return [relatedTo(node, "default", earlier.valueOf(node))];
      }),
      related(name) {
        if (name === "default" && earlier) {
          rule.hasCompared ||= earlier.has(node);
          const old = earlier.of(node);
          return old ? [relatedTo(old, name)] : [];
        }
        const row = rowOf(node);
        if (name === "default" && !(isContainer(row) && row.has(name))) {
          throw new ParamError(NO_DEFAULTS);
        }
        return selectAll(row, name, true).map((n) => relatedTo(n, name));
      },
    };
    try {
      const check = this.#checkFor(rule, elementType(node));
      for (const found of check(node.toJSON(), subject) ?? []) {
        add(withTypedNames(found.message), found.level);
      }
    } catch (error) {
      add(`${nameOf(node)} cannot be checked: ${reasonOf(error)}`);
    }
    return issues;
  }

  /** The rules that have matched nothing, or compared nothing, in any tree. */
  unmatched(): Issue[] {
    return this.#rules.flatMap((rule): Issue[] => {
      const { node, path, level, miss } = rule;
      const place = { ...placeOf(node), path };
      if (!rule.isMatched && miss) {
        const message = `The rule ${path} matches nothing. ${miss.reason}`;
        return [{ ...place, level, message }];
      }
      if (rule.hasCompared !== false) return [];
      const message = `The rule ${path} compared nothing, as none of its ` +
        `values is in the defaults or the earlier version`;
      return [{ ...place, level: "warn", message }];
    });
  }
}
