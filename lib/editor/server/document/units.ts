// Warns of changed units. It knows only the SI prefixes, and converts nothing.
import type { Change } from "../../../diff/public.ts";
import type { Quantity } from "../../../tree/mod.ts";
import type { Issue } from "../../../validate/issue.ts";

const PREFIXES = ["", "da", ..."qryzafpnuµμmcdhkMGTPEZYRQ"];

/** Each way to read a unit without a prefix: `mm` gives `mm` and `m`. */
function stemsOf(unit: string): string[] {
  return PREFIXES.filter((prefix) => unit.startsWith(prefix) && unit !== prefix)
    .map((prefix) => unit.slice(prefix.length));
}

function whySuspect(old: string, unit: string): string | undefined {
  if (old.toLowerCase() === unit.toLowerCase()) return "differs only in case";
  const isRelated = stemsOf(old).some((stem) => stemsOf(unit).includes(stem));
  return isRelated ? undefined : "is not a prefixed form of it";
}

/** Each change of unit, as a plain remark or, if it may be a typo, as an issue. */
export function unitChanges(
  changes: readonly Change[],
): { remarks: string[]; issues: Issue[] } {
  const remarks: string[] = [];
  const issues: Issue[] = [];
  for (const { path, before, after } of changes) {
    if (before?.type !== "quantity" || after?.type !== "quantity") continue;
    const [old, unit] = [before, after].map((n) => (n.value as Quantity).unit);
    if (old === unit) continue;
    const text = `The unit of ${path || "the root"} changes from ` +
      `${old || "none"} to ${unit || "none"}`;
    const doubt = whySuspect(old, unit);
    if (doubt) {
      const message = `${text}, which ${doubt}. If it is misspelt, ` +
        "a program that knows units cannot load it";
      issues.push({ level: "warn", path, message });
    } else remarks.push(`${text}. The number is not converted`);
  }
  return { remarks, issues };
}
