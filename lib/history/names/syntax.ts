// What may follow the @ of `DB@…`. Every command loads this, so it imports nothing.

/** An id, or how many commits to go back. */
export const NUMBER = /^-?\d+$/;

/** What is read as a date or a time, whether or not it is a real one. */
export const TIME = /^\d{4}-\d\d?-\d\d?([T ]\d[^@/]*)?$/i;

/** Whether text has the letters of a tag. The pattern takes 1 ms to make. */
export function isWord(text: string): boolean {
  return /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_.+-]{0,99}$/u.test(text);
}

/** A file extension, which makes `lab.db@1.json` a file even before it exists. */
export const EXTENSION = /\.[a-z][a-z\d]*$/i;

/** A URL and the commit that ends it or comes before its query, if one does. */
export function splitUrl(url: string): [location: string, name?: string] {
  const [, front = "", query] = /^([^?]*)(\?.*)$/s.exec(url) ?? [];
  const [base, name] = splitEnd(front);
  return name && URL.parse(base)?.pathname
    ? [base + query, name]
    : splitEnd(url);
}

function splitEnd(url: string): [location: string, name?: string] {
  const [, base, name] = /^(.*?:\/\/.*[/@?].*)@([^@/]+)$/s.exec(url) ?? [];
  if (!base) return [url];
  if (NUMBER.test(name) || TIME.test(name)) return [base, name];
  // A word is a host unless a path has come first, and may be part of a login.
  const isTag = isWord(name) && !EXTENSION.test(name) &&
    URL.parse(base)?.pathname &&
    !/[?&](user|[a-z]*password)=[^&]*$/i.test(base);
  return isTag ? [base, name] : [url];
}
