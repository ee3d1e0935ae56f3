// The dates and times that a spreadsheet makes of text such as 1.5, 3-4 or SEPT2.

const LANGUAGES = ["en", "de", "fr", "es", "it", "pt", "nl"];
let months: string[][] | undefined;

/** The month that a word names or starts, from 1, or 0. */
function monthOf(word: string): number {
  if (!months) {
    const formats = LANGUAGES.map((language) =>
      new Intl.DateTimeFormat(language, { month: "long" })
    );
    months = Array.from(
      { length: 12 },
      (_, month) =>
        formats.map((one) =>
          one.format(new Date(2001, month, 15)).toLowerCase()
        ),
    );
    months[2].push("mrz", "mrt");
  }
  const start = word.toLowerCase();
  return months.findIndex((names) =>
    start.length > 2 && names.some((name) => name.startsWith(start))
  ) + 1;
}

const TIME = /^(\d\d?):(\d\d)(?::(\d\d))?(?: ([AP])M)?$/;
const PADDED =
  /^(\d\d([./-])\d\d\2(\d\d){1,2}|\d{4}-\d\d-\d\d|\d\d?\/\d\d?\/\d{4})$/;
const NAMED = /^(\d\d?\.?[ -]\p{L}+\.?([ -]\d+)?|\p{L}+\.?[ -]\d+)$/u;

/** The seconds since midnight, or NaN. */
function secondsOf(text: string): number {
  const [, hour, minute, second = 0, half] = TIME.exec(text) ?? [];
  const hours = half ? +hour % 12 + (half === "P" ? 12 : 0) : +hour;
  return hours * 3600 + +minute * 60 + +second;
}

/** The numbers in a date, with a month's name as its number. */
function partsOf(text: string): number[] | undefined {
  const digits = text.replace(
    /\p{L}+/gu,
    (word) => ` ${monthOf(word) || "?"} `,
  );
  if (!/^[\d\s.,/-]+$/.test(digits)) return undefined;
  return digits.match(/\d+/g)?.map((part) =>
    +part > 1900 ? +part % 100 : +part
  );
}

/** Whether a cell is a date or a time that a spreadsheet made of the text `old`. */
export function isMadeDate(cell: string, old: string): boolean {
  if (TIME.test(cell)) return secondsOf(cell) === secondsOf(old);
  if (!/\d/.test(old) || !(PADDED.test(cell) || NAMED.test(cell))) return false;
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
