import {
  type Draft,
  type Key,
  type Plain,
  suggest,
  type ValueObject,
} from "../../lib/plugin/mod.ts";

type Members = Readonly<Record<string, Plain>>;

/** A reform, checked for names, shapes and types. */
export interface Reform {
  /** The new values of each parameter that has a key of its own. */
  values: Map<string, ValueObject[]>;
  /** For each parameter with an `-indexed` key, its flag from each year on. */
  switches: Map<string, ValueObject[]>;
  /** The keys that lead to the reform in its file. */
  at: Key[];
}

const SECTIONS = [
  "policy",
  "consumption",
  "growdiff_baseline",
  "growdiff_response",
];

/** What Tax-Calculator now calls the parameters that it renamed. */
const RENAMED: Record<string, string> = {
  SS_thd50: "SS_thd1",
  SS_thd85: "SS_thd2",
  CDCC_ps: "CDCC_ps1",
  CDCC_crt: "CDCC_po1_rate_max",
  CDCC_frt: "CDCC_po1_rate_min",
  CDCC_po_step_size: "CDCC_po1_step_size",
  II_prt: "II_em_prt",
  ID_Charity_crt_cash: "ID_Charity_crt_all",
  ID_reduction_salt_rate: "ID_reduction_rate",
  ID_reduction_other_rate: "ID_reduction_rate",
  AMT_rt2: "AMT_rt2_addon",
  EITC_ps_MarriedJ: "EITC_ps_addon_MarriedJ",
  ALD_OvertimeIncome_c: "OvertimeIncomeDed_c",
  ALD_OvertimeIncome_ps: "OvertimeIncomeDed_ps",
  ALD_TipIncome_c: "TipIncomeDed_c",
  ALD_TipIncome_ps: "TipIncomeDed_ps",
  ALD_AlimonyReceived_hc: "AlimonyReceived_frac_in_AGI",
};

/** The parameters that it dropped. Suggesting a similar name for these would mislead. */
const DROPPED =
  /^(PT_(rt\d|brk\d|EligibleRate_|wages_active|top_stacking)|ID_(AmountCap|BenefitCap|BenefitSurtax)_|ALD_(Overtime|Tip)Income_|(eitc|actc)_claim_thd|STD_allow_charity)/;

function isObject(input: Plain | undefined): input is Record<string, Plain> {
  return input?.constructor === Object;
}

function unknownName(name: string, names: readonly string[]): string {
  const heir = Object.hasOwn(RENAMED, name) ? RENAMED[name] : "";
  if (/^\d{4}$/.test(name)) {
    return `Parameter ${name} does not exist: the year goes inside, as in ` +
      `{"NAME": {"${name}": value}}`;
  }
  const switched = /^_?(.*)_cpi$/.exec(name)?.[1];
  const misspelt = /^(.*?)[-_. ]*index(ed|ing)?$/i.exec(name)?.[1];
  return `Parameter ${name} does not exist` +
    (names.includes(heir)
      ? `: it is now called ${heir}`
      : switched && names.includes(switched)
      ? `: it is now called ${switched}-indexed`
      : misspelt && names.includes(misspelt)
      ? `. Did you mean ${misspelt}-indexed?`
      : DROPPED.test(name)
      ? ": Tax-Calculator has dropped it"
      : suggest(name, names));
}

/** The keys of the part of a file that is meant for these parameters. */
function findSection(
  input: Members,
  draft: Draft,
  wanted: string | undefined,
): Key[] | undefined {
  const { names } = draft;
  const present = SECTIONS.filter((key) =>
    isObject(input[key]) && !names.includes(key)
  );
  if (present.length === 0) return [];
  const keysIn = (section: string) => Object.keys(input[section] as Members);
  const used = present.filter((section) => keysIn(section).length > 0);
  const fitting = used.filter((section) =>
    keysIn(section).some((key) => names.includes(key.replace(/-indexed$/, "")))
  );
  const found = wanted !== undefined
    ? present.filter((section) => section === wanted)
    : [fitting, used, present.slice(0, 1)].find((some) => some.length > 0)!;
  if (found.length !== 1) {
    const message = `Cannot choose a part of the file: name one of ` +
      `${present.join(", ")} with the dialect's option section`;
    return void draft.report("error", "schema", message, []);
  }
  for (const key of Object.keys(input)) {
    if (key === found[0] || (present.includes(key) && !used.includes(key))) {
      continue;
    }
    const level = present.includes(key) ? "warn" : "error";
    const message = `${key} was not applied: it lies outside ${found[0]}`;
    draft.report(level, "schema", message, [key]);
  }
  return found;
}

/** The value objects of one year's scalar or vector. */
function readYear(
  name: string,
  year: string,
  input: Plain,
  at: Key[],
  draft: Draft,
): ValueObject[] {
  const labels = draft.labelsOf(name);
  const vector = labels.filter((label) => label !== "year");
  const refuse = (problem: string, keys: Key[]): [] => {
    draft.report("error", name, `${name} ${problem}`, keys);
    return [];
  };

  function visit(
    part: Plain,
    known: Members,
    depth: number,
    keys: Key[],
  ): ValueObject[] {
    if (depth === vector.length) {
      if (part === null) return refuse(`needs a value for ${year}`, keys);
      if (Array.isArray(part) && !draft.member(name, "number_dims")) {
        return refuse("is not an array parameter", keys);
      }
      return draft.read(name, [{ ...known, value: part }], keys);
    }
    const grid = draft.grid(vector[depth]);
    if (Array.isArray(part) && part.length === grid.length) {
      return grid.flatMap((point, i) => {
        const more = { ...known, [vector[depth]]: point };
        return visit(part[i], more, depth + 1, [...keys, i]);
      });
    }
    const problem = Array.isArray(part)
      ? `has ${part.length} elements but should have ${grid.length}`
      : `is an array parameter with ${grid.length} elements`;
    return refuse(`${problem}: ${grid.join(", ")}`, keys);
  }

  // An invalid year is reported once, and not for each element.
  const [probe] = draft.read(name, [{ year, value: null }], at, "bool");
  if (!probe) return [];
  const known: Members = labels.includes("year") ? { year: probe.year } : {};
  return visit(input, known, 0, at);
}

function readSwitches(name: string, input: Plain, at: Key[], draft: Draft) {
  if (!draft.member(name, "indexable")) {
    draft.report("error", name, `Parameter ${name} is not indexable`, at);
    return [];
  }
  const flags = isObject(input)
    ? Object.entries(input).flatMap(([year, value]) =>
      draft.read(name, [{ year, value }], [...at, year], "bool")
    )
    : draft.read(name, input, at, "bool");
  if (flags.some((flag) => flag.value === null)) {
    draft.report("error", name, "Not a valid boolean: None.", at);
  }
  const stray = flags.flatMap(Object.keys)
    .find((key) => key !== "year" && key !== "value");
  if (stray) {
    const message = `${name} is indexed or not as a whole, so this switch ` +
      `holds for every ${stray}`;
    draft.report("warn", name, message, at);
  }
  const [first] = draft.grid("year");
  return flags.map(({ year = first, value }) => ({ year, value }))
    .sort((a, b) => Number(a.year) - Number(b.year));
}

/** Reads a reform. Each key may be in the year-keyed form, or in ParamTools' own. */
export function readReform(
  file: Members,
  draft: Draft,
  section: string | undefined,
): Reform {
  const at = findSection(file, draft, section);
  const reform: Reform = { values: new Map(), switches: new Map(), at: [] };
  if (!at) return reform;
  reform.at = at;
  const entries = Object.entries(at.length ? file[at[0]] as Members : file);
  for (const [key, input] of entries) {
    const [given, keys] = [key.replace(/-indexed$/, ""), [...at, key]];
    const name = draft.find(given, keys);
    if (name === undefined) {
      draft.report("error", "schema", unknownName(given, draft.names), keys);
    } else if (given !== key) {
      const flags = readSwitches(name, input, keys, draft);
      if (flags.length > 0) reform.switches.set(name, flags);
    } else {
      const values = isObject(input)
        ? Object.entries(input).flatMap(([year, value]) =>
          readYear(name, year, value, [...keys, year], draft)
        )
        : draft.read(name, input, keys);
      if (values.length === 0) continue;
      reform.values.set(name, values);
      const hasYears = draft.labelsOf(name).includes("year");
      if (isObject(input) && !hasYears) {
        const message = `${name} has no label year, so the last value given ` +
          `holds for every year`;
        const years = Object.keys(input).map(Number);
        const isLater = years.some((year) => year !== draft.grid("year")[0]);
        if (isLater) draft.report("warn", name, message, keys);
      } else if (typeof input !== "object" && hasYears) {
        const message = `${name} has no year, so it is ${input} in every ` +
          `year, past ones too. To start from one, write {"YEAR": ${input}}`;
        draft.report("warn", name, message, keys);
      }
    }
  }
  return reform;
}
