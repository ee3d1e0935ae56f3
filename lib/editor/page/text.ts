import type { Cell } from "../protocol.ts";

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** An instant in the reader's time zone, as `2026-01-31 14:05:09`. */
export function timeText(instant: string): string {
  return new Date(instant).toLocaleString("sv");
}

/** A cell's text on one line, with a float rounded to some significant digits. */
export function cellText({ type, text }: Cell, digits: number): string {
  if (digits === 0 || !/^(f32|f64|quantity)$/.test(type)) {
    return text.replace(/\r?\n/g, "↵");
  }
  return text.replace(/^\S+/, (number) => {
    const rounded = Number(Number(number).toPrecision(digits));
    return Object.is(rounded, Number(number)) || rounded === 0
      ? number
      : `≈${rounded}`;
  });
}
