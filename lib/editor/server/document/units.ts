// What to say of the units that edits change. No unit is converted, or known here.
import type { Change } from "../../../diff/public.ts";
import type { Quantity } from "../../../tree/mod.ts";
import type { Issue } from "../../../validate/issue.ts";

const PREFIXES = ["", "da", ..."qryzafpnuµμmcdhkMGTPEZYRQ"];

/** What a unit may be without its prefix. */
function stemsOf(unit: string): string[] {
  return PREFIXES.filter((prefix) => unit.startsWith(prefix) && unit !== prefix)
    .map((prefix) => unit.slice(prefix.length));
}

function doubtOf(old: string, unit: string): string | undefined {
  if (old.toLowerCase() === unit.toLowerCase()) return "differs only in case";
  const isKin = stemsOf(old).some((stem) => stemsOf(unit).includes(stem));
  return isKin ? undefined : "is not a prefixed form of it";
}

/** Each change of unit, as a plain remark or, if it may be a slip, as an issue. */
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
    const doubt = doubtOf(old, unit);
    if (doubt) {
      const message = `${text}, which ${doubt}. If it is misspelt, ` +
        "a program that knows units cannot load it";
      issues.push({ level: "warn", path, message });
    } else remarks.push(`${text}. The number is not converted`);
  }
  return { remarks, issues };
}
