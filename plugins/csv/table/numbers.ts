/** The mark between a number's whole part and its fraction. */
export type Decimal = "." | ",";

/** Captures the sign, whole part, group mark, fraction (two ways) and exponent. */
function pattern(decimal: Decimal, group: string, lakhs = ""): RegExp {
  const grouped = `[1-9]\\d{0,2}([${group} '’\\u00a0\\u2009\\u202f])` +
    `${lakhs}\\d{3}(?:\\3\\d{3}){0,5}`;
  return new RegExp(
    `^([+−-]?)(?:(0|[1-9]\\d*|${grouped})(?:[${decimal}](\\d*))?|` +
      `[${decimal}](\\d+))([eE][+-]?\\d+)?$`,
  );
}

const PATTERNS = {
  ".": pattern(".", ",", "(?:\\d\\d,){0,3}"),
  ",": pattern(",", "."),
};
const NOT_FINITE = /^(NaN|nan|[+-]?([iI]nf|Infinity))$/;

/** The digits of a Japanese keyboard. */
const WIDE = /[０-９]/;

/** The size of a negative number that is written as (1.5) or 1.5-, if it is one. */
export function bookkeepersSize(text: string): string | undefined {
  const parts = /^\((\d[\d.,]*)\)$|^(\d[\d.,]*)-$/.exec(text);
  return parts?.[1] ?? parts?.[2];
}

/** A whole number that needs no closer look. */
export const PLAIN_WHOLE = /^-?(?:0|[1-9]\d{0,14})$/;
/** A number with a point that cannot be a thousands separator. */
export const PLAIN_FRACTION = /^-?(?:0|[1-9]\d{0,14})\.(?:\d\d?|\d{4,})$/;

const PLAIN_DECIMAL = /^-?(?:0|[1-9]\d{0,14})(?:\.\d{1,24})?$/;

/** Whether `Number` reads text as it stands, as it does most cells of numbers. */
export function isPlain(text: string, decimal: Decimal | undefined): boolean {
  return (decimal === "." ? PLAIN_DECIMAL : PLAIN_WHOLE).test(text);
}

/**
 * A number as JavaScript spells it, if the text is one under a decimal mark. A
 * leading zero, as in 007, makes it no number.
 */
export function plainNumber(
  text: string,
  decimal: Decimal,
): string | undefined {
  if (isPlain(text, decimal)) return text;
  const parts = PATTERNS[decimal].exec(text);
  if (!parts) {
    if (WIDE.test(text)) return plainNumber(text.normalize("NFKC"), decimal);
    const size = bookkeepersSize(text);
    if (size) return plainNumber(`-${size}`, decimal);
    if (!NOT_FINITE.test(text)) return undefined;
    return /nan/i.test(text) ? "NaN" : text.replace(/i.*/i, "Infinity");
  }
  const [, sign, whole = "0", group, after, alone, exponent = ""] = parts;
  const fraction = after ?? alone;
  return (sign === "" || sign === "+" ? "" : "-") +
    (group ? whole.replace(/\D/g, "") : whole) +
    (fraction === undefined ? "" : `.${fraction || 0}`) + exponent;
}

/** Whether text is a number under either decimal mark. */
export function isNumber(text: string): boolean {
  return (plainNumber(text, ".") ?? plainNumber(text, ",")) !== undefined;
}

/** Whether a number's text is better kept as text: a long id or a phone number. */
export function isIdentifier(text: string, plain: string): boolean {
  if (/^-?\d+$/.test(plain)) {
    return !Number.isSafeInteger(Number(plain)) || /^\+.{8}/.test(text);
  }
  return /\d/.test(plain) && !Number.isFinite(Number(plain));
}

/**
 * A float's text under a decimal mark. With `mayBeGroup`, 1.234 gains a zero, so
 * that nobody takes it for a thousand and more.
 */
export function spellFloat(
  text: string,
  decimal: Decimal,
  mayBeGroup: boolean,
): string {
  const zero = mayBeGroup && /^-?[1-9]\d{0,2}\.\d{3}$/.test(text) ? "0" : "";
  return (decimal === "." ? text : text.replace(".", ",")) + zero;
}
