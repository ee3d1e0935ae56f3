import type { CodecContext } from "../../../lib/plugin/mod.ts";
import type { Zip } from "../../numpy/mod.ts";
import { attribute, find, findAll, plainXml, replace, without } from "./xml.ts";

const SCHEMAS = "http://schemas.openxmlformats.org";
export const MAIN = `${SCHEMAS}/spreadsheetml/2006/main`;
export const LINKS = `${SCHEMAS}/officeDocument/2006/relationships`;
const TYPES = "[Content_Types].xml";

/** One part's link to another. `kind` is the last word of its type. */
export interface Link {
  id: string | undefined;
  kind: string;
  part: string;
}

const linksPart = (part: string) => part.replace(/[^/]*$/, "_rels/$&.rels");

/** The XML parts of a workbook, with the changes that are to be made to them. */
export class Package {
  readonly #texts = new Map<string, string>();
  readonly #changes = new Map<string, string | null>();

  constructor(readonly zip: Zip, readonly context: CodecContext) {}

  has(part: string): boolean {
    return this.#changes.has(part)
      ? this.#changes.get(part) !== null
      : this.zip.names.includes(part);
  }

  get(part: string): string {
    const known = this.#changes.get(part) ?? this.#texts.get(part);
    if (known !== undefined) return known;
    const bytes = this.zip.read(part);
    try {
      this.#texts.set(
        part,
        plainXml(new TextDecoder("utf-8", { fatal: true }).decode(bytes)),
      );
    } catch (error) {
      const why = error instanceof SyntaxError
        ? error.message
        : "it is not UTF-8";
      throw this.context.error(`Cannot read ${part}: ${why}`);
    }
    return this.#texts.get(part)!;
  }

  set(part: string, xml: string): void {
    this.#changes.set(part, xml);
  }

  /** What a part links to. The package's own links are those of "". */
  links(from: string): Link[] {
    if (!this.has(linksPart(from))) return [];
    return [...findAll(this.get(linksPart(from)), "Relationship")].map(
      ({ tag }) => {
        const target = attribute(tag, "Target") ?? "";
        const steps = target[0] === "/" ? [] : from.split("/").slice(0, -1);
        for (const step of target.split("/")) {
          if (step === "..") steps.pop();
          else if (step && step !== ".") steps.push(step);
        }
        const kind = attribute(tag, "Type")?.split("/").at(-1) ?? "";
        return { id: attribute(tag, "Id"), kind, part: steps.join("/") };
      },
    );
  }

  #append(part: string, root: string, empty: string, child: string): void {
    const xml = this.has(part) ? this.get(part) : empty;
    const old = find(xml, root)!;
    this.set(
      part,
      replace(xml, old, { inner: `${old.inner}<${old.prefix}${child}/>` }),
    );
  }

  /** Adds a part and a link to it, whose id it gives. */
  add(from: string, kind: string, part: string, xml: string): string {
    const ids = new Set(this.links(from).map(({ id }) => id));
    let count = 1;
    while (ids.has(`rId${count}`)) count++;
    const folder = from.replace(/[^/]*$/, "");
    const target = part.startsWith(folder)
      ? part.slice(folder.length)
      : `/${part}`;
    const type = kind === "officeDocument" ? "sheet.main" : kind;
    this.#append(
      TYPES,
      "Types",
      `<Types xmlns="${SCHEMAS}/package/2006/content-types"><Default Extension="rels" ` +
        `ContentType="application/vnd.openxmlformats-package.relationships+xml"/></Types>`,
      `Override PartName="/${part}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"`,
    );
    this.#append(
      linksPart(from),
      "Relationships",
      `<Relationships xmlns="${SCHEMAS}/package/2006/relationships"/>`,
      `Relationship Id="rId${count}" Type="${LINKS}/${kind}" Target="${target}"`,
    );
    this.set(part, xml);
    return `rId${count}`;
  }

  /** Removes a part and the link to it. */
  remove(from: string, { id, part }: Link): void {
    const links = linksPart(from);
    this.set(
      links,
      without(
        this.get(links),
        "Relationship",
        (tag) => attribute(tag, "Id") === id,
      ),
    );
    this.set(
      TYPES,
      without(
        this.get(TYPES),
        "Override",
        (tag) => attribute(tag, "PartName") === `/${part}`,
      ),
    );
    this.#changes.set(part, null).set(linksPart(part), null);
  }

  get isChanged(): boolean {
    return this.#changes.size > 0;
  }

  bytes(): Uint8Array {
    const encoder = new TextEncoder();
    return this.zip.write(
      new Map(
        [...this.#changes].map((
          [part, xml],
        ) => [part, xml === null ? null : encoder.encode(xml)]),
      ),
    );
  }
}
