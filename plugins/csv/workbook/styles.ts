// A date is a number whose style shows it as one.
import {
  attribute,
  element,
  find,
  findAll,
  replace,
  withAttribute,
} from "./xml.ts";

/** The ids of built-in number formats. */
export const FORMATS = { general: 0, date: 14, text: 49 };

/** What a number format makes of a number. */
export type Shown = "number" | "date" | "time" | "both";

const DAY = 86_400_000;

function shownBy(id: number, code: string | undefined): Shown {
  if (code === undefined) {
    if (id === 22) return "both";
    if ([18, 19, 20, 21, 32, 33, 45, 47].includes(id)) return "time";
    return (id >= 14 && id <= 17) || (id >= 27 && id <= 36) ||
        (id >= 50 && id <= 58)
      ? "date"
      : "number";
  }
  // Hours in brackets are a length of time, which may pass a day.
  if (/\[(h+|m+|s+)\]/i.test(code)) return "number";
  const bare = code.slice(0, 255).replace(/"[^"]*"|[\\_*].|\[[^\]]*\]/g, "");
  if (/[hs]/i.test(bare)) return /[dy]/i.test(bare) ? "both" : "time";
  return /[dmy]/i.test(bare) ? "date" : "number";
}

/** The cell styles of a workbook, and its way of counting days. */
export class Styles {
  readonly #styles: string[];
  readonly #shown: Shown[];
  readonly #count: number;

  constructor(readonly xml: string, readonly is1904: boolean) {
    const codes = new Map(
      findAll(find(xml, "numFmts")?.inner ?? "", "numFmt")
        .map((
          { tag },
        ) => [
          Number(attribute(tag, "numFmtId")),
          attribute(tag, "formatCode"),
        ]),
    );
    const found = [...findAll(find(xml, "cellXfs")?.inner ?? "", "xf")];
    this.#styles = found.map(({ tag, inner }) => element(tag, inner));
    this.#shown = found.map(({ tag }) => Number(attribute(tag, "numFmtId")))
      .map((id) => shownBy(id, codes.get(id)));
    this.#count = found.length;
  }

  shown(style: number): Shown {
    return this.#shown[style] ?? "number";
  }

  /** A style like another but for its number format. It is added if it is new. */
  withFormat(style: number, format: number): number | undefined {
    const model = this.#styles[style] ?? this.#styles[0];
    if (!model) return undefined;
    const old = find(model, "xf")!;
    const tag = withAttribute(
      withAttribute(old.tag, "numFmtId", format),
      "applyNumberFormat",
      1,
    );
    const wanted = element(tag, old.inner);
    const at = this.#styles.indexOf(wanted);
    if (at >= 0) return at;
    this.#shown.push(shownBy(format, undefined));
    return this.#styles.push(wanted) - 1;
  }

  /** The part with the styles that were added, if any were. */
  changed(): string | undefined {
    if (this.#styles.length === this.#count) return undefined;
    const old = find(this.xml, "cellXfs")!;
    return replace(this.xml, old, {
      tag: withAttribute(old.tag, "count", this.#styles.length),
      inner: old.inner + this.#styles.slice(this.#count).join(""),
    });
  }

  /** The moment at which a count of days starts. The 1900 system has a 29 February 1900. */
  #zero(isEarly: boolean): number {
    return this.is1904
      ? Date.UTC(1904, 0, 1)
      : Date.UTC(1899, 11, isEarly ? 31 : 30);
  }

  /** A count of days as a date, or as ISO text if it has a time. Out of range, it stays a number. */
  read(days: number, shown: Shown): Temporal.PlainDate | string | number {
    const isLeapDay = !this.is1904 && Math.floor(days) === 60;
    if (shown === "number" || days < 0 || days >= 2_957_004 || isLeapDay) {
      return days;
    }
    const [date, time] = new Date(
      this.#zero(days < 60) + Math.round(days * DAY),
    ).toISOString()
      .replace(/(\.000)?Z/, "").split("T");
    if (days < 1 && (shown === "time" || !this.is1904)) {
      return shown === "date" ? days : time;
    }
    return shown === "date" && time === "00:00:00"
      ? Temporal.PlainDate.from(date)
      : `${date}T${time}`;
  }

  /** The count of days for ISO text without a zone, if a style shows it as that text. */
  days(text: string, shown: Shown): number | undefined {
    const isTime = /^\d\d:/.test(text);
    const time = Date.parse(
      isTime ? `1970-01-01T${text}Z` : text.includes("T") ? `${text}Z` : text,
    );
    const days =
      (isTime ? time : time - this.#zero(time < Date.UTC(1900, 2, 1))) / DAY;
    return days >= 0 && shown !== "number" &&
        `${this.read(days, shown)}` === text
      ? days
      : undefined;
  }
}
