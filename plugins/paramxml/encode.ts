import {
  type EncodeContext,
  Origin,
  type Param,
  rewriteText,
} from "../../lib/plugin/mod.ts";
import { END, INSIDE, START, XmlDocument } from "./document.ts";
import { isPatchFile } from "./elements.ts";
import { Printer, type Style } from "./print.ts";
import { tagPrinter } from "./tags.ts";

const DECLARATION = '<?xml version="1.0" encoding="utf-8"?>';

/** The line end and indent with which a document lays out its root's members. */
function layoutOf(document: XmlDocument): Partial<Style> {
  if (document.count === 1) return {};
  const sample = document.slice(0, INSIDE, END);
  const lead = sample.slice(
    0,
    document.get(1, START) - document.get(0, INSIDE),
  );
  const start = Math.max(lead.lastIndexOf("\n"), lead.lastIndexOf("\r")) + 1;
  if (start === 0) {
    return /[\r\n]/.test(sample) ? {} : { newline: "", unit: "" };
  }
  return {
    newline: /\r\n?|\n/.exec(lead)![0],
    unit: /^[ \t]*/.exec(lead.slice(start))![0],
  };
}

/**
 * Writes ParamXML. A tree that was read from it keeps all that was not edited.
 * Any other is written as prc-rs would, as is one that turns into a patch from a
 * file which ARCropolis could not read.
 */
export function encode(
  root: Param,
  context: EncodeContext,
  asPatch: boolean,
): string {
  if (root.type !== "struct") {
    throw context.error(
      `Cannot write the tree as ParamXML: its root is of type ${root.type}, not a struct`,
    );
  }
  const style: Style = {
    capitals: false,
    sizes: false,
    commas: false,
    newline: context.newline,
    unit: "  ",
    asPatch: asPatch || isPatchFile(context.file),
  };
  const { originalText } = context;
  const document = Origin.of(root);
  const keeps = document instanceof XmlDocument &&
    (document.text === originalText ||
      (originalText === undefined && document.positionOf(root) === 0 &&
        document.dialect.isPortable));
  if (keeps) {
    const out = new Printer({
      ...style,
      ...document.dialect,
      ...layoutOf(document),
    }, context);
    return rewriteText(
      root,
      { originalText: document.text },
      tagPrinter(document, out),
    );
  }
  // The text goes out in the encoding that came in, so what declared that stays.
  const out = new Printer(style, context);
  out.write(
    (/^<\?xml\s[^>]*>/.exec(originalText ?? "")?.[0] ?? DECLARATION) +
      style.newline,
  );
  out.element(root, undefined, "", 1);
  return out.finish();
}
