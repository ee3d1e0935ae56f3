// The dates and times that a spreadsheet makes of text such as 1.5, 3-4 or SEPT2.

/** How the months start in English, German, French, Spanish, Italian and Dutch. */
const MONTHS = [
  "jan|jän|ene|gen",
  "f[eé][bv]",
  "m[aä]r|mr[zt]",
  "a[pvb]r",
  "ma[yig]|mei",
  "jun|juin|giu",
  "jul|juil|lug",
  "aug|ao[uû]|ago",
  "se[pt]",
  "o[ckt]t",
  "nov",
  "d[eéi][cz]",
].map((starts) => new RegExp(`(?:${starts})\\p{L}{0,6}`, "iu"));

const PADDED =
  /^(\d\d([./-])\d\d\2(\d\d){1,2}|\d{4}-\d\d-\d\d|\d\d?\/\d\d?\/\d{4}|\d\d?:\d\d:\d\d( [AP]M)?)$/;
const NAMED = /^(\d\d?\.?[ -]\p{L}+\.?([ -]\d+)?|\p{L}+\.?[ -]\d+)$/u;

/** The numbers in a date, with a month's name as its number. */
function partsOf(text: string): number[] | undefined {
  const digits = MONTHS.reduce(
    (text, month, at) => text.replace(month, ` ${at + 1} `),
    text.replace(/ [AP]M$/, ""),
  );
  if (!/^[\d\s.,:/-]+$/.test(digits)) return undefined;
  return digits.match(/\d+/g)?.map((part) =>
    +part > 1900 ? +part % 100 : +part
  );
}

/** Whether a cell is a date or a time that a spreadsheet made of the text `old`. */
export function isMadeDate(cell: string, old: string): boolean {
  const isShown = (text: string) => PADDED.test(text) || NAMED.test(text);
  if (!isShown(cell)) return false;
  const [parts, olds] = [partsOf(cell), partsOf(old)];
  if (!parts || !olds || olds.length < 2) return false;
  // Between two dates of one form, another order is an edit.
  const form = (text: string) =>
    text.replace(/\d/g, "0").replace(/\p{L}/gu, "a");
  if (form(cell) === form(old)) return false;
  if (PADDED.test(old) && `${parts}` !== `${olds}`) return false;
  return olds.every((part) =>
    parts.includes(part) && parts.splice(parts.indexOf(part), 1)
  );
}
