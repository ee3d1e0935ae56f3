// Writes a tree as YAML, and warns if an edit also changes other paths through an anchor.
import {
  type EncodeContext,
  FormatError,
  isContainer,
  keyText,
  Origin,
  pairKeys,
  type Param,
  rewriteText,
  textOriginOf,
} from "../../lib/plugin/mod.ts";
import { pathOf, resolvedMembers, sourceOf, YamlDocument } from "./document.ts";
import { mergeSources, parse } from "./parse.ts";
import { YamlPrinter } from "./print.ts";
import { spell } from "./scalars.ts";

const PATHS_SHOWN = 50;

const listed = (paths: string[]) =>
  paths.slice(0, PATHS_SHOWN).join(", ") +
  (paths.length > PATHS_SHOWN ? ` and ${paths.length - PATHS_SHOWN} more` : "");

const isFollower = (node: Param) => sourceOf(node)?.from.follows(node) ?? false;

const isOneLeft = (document: YamlDocument, root: Param) =>
  document.parsed.isStream && root.length === 1;

/** Whether the edits only replace one-line scalars that no alias or merge key refers to. */
function isPlainEdit(document: YamlDocument, node: Param): boolean {
  if (!Origin.isEdited(node)) return true;
  const syntax = document.syntaxOf(node);
  if (!syntax || syntax.anchor || syntax.target) return false;
  if (!isContainer(node)) {
    return syntax.style !== "block" && syntax.start < syntax.end &&
      !syntax.tag && !String(node).includes("\n");
  }
  return !Origin.isReshaped(node) && !syntax.members!.some((m) => m.isMerge) &&
    [...node].every((child) => isPlainEdit(document, child));
}

/** Reads new text back. Gives the paths that follow an anchor, or refuses the text. */
function followers(
  document: YamlDocument,
  root: Param,
  text: string,
  context: EncodeContext,
): string[] {
  const refusal = (reason: string) =>
    context.error(`Cannot save the edit: ${reason}`);
  const parsed = parse(
    text,
    document.version,
    { error: refusal, warn() {} },
    (name) => {
      const anchor = document.parsed.anchors.get(name) ?? document.parsed.root;
      return `the alias *${name} needs the anchor at ${
        pathOf(anchor)
      } to stay above it. Set or remove its aliases first`;
    },
  );
  const again = new YamlDocument(text, parsed, document.version);
  const paths: string[] = [];

  function differs(
    node: Param,
    back?: Param,
    follows = isFollower(node),
  ): void {
    const isBorrowed = !back || again.follows(back);
    if (follows && isBorrowed) return void paths.push(node.path);
    throw refusal(
      `${node.path || "the root"} would not read back as it was set`,
    );
  }

  /**
   * Checks a member that is in the new text but not in the tree. Only an anchor
   * may add one.
   */
  function checkExtra(node: Param, extra: Param): void {
    const syntax = document.syntaxOf(node), key = again.syntaxOf(extra)!.key;
    if (!again.follows(extra)) return differs(node, extra, false);
    if (syntax?.members?.some((one) => one.key === key)) {
      const from = pathOf(again.syntaxOf(extra)!);
      return context.warn(
        `Without its override, ${extra.path} inherits from ${from}`,
      );
    }
    const source = syntax?.members?.filter((one) => one.isMerge)
      .flatMap(mergeSources).flatMap(resolvedMembers).find((one) =>
        one.key === key
      );
    if (!source || document.follows(node)) return void paths.push(extra.path);
    throw context.error(
      `Cannot remove ${extra.path}: a merge key brings it from ${
        pathOf(source)
      }. Remove it there, or set it to null here`,
    );
  }

  function compare(node: Param, back: Param): void {
    if (!isContainer(node) || node.type !== back.type) {
      const isSame = !isContainer(node) && !isContainer(back) &&
        spell(node) === spell(back);
      return isSame ? undefined : differs(node, back);
    }
    if (node.type === "list" && isFollower(node) && again.follows(back)) {
      return node.equals(back) ? undefined : differs(node, back);
    }
    const others = [...back], unpaired = new Set(others);
    const pairs = node.type === "struct" &&
      pairKeys(node.keys().map(keyText), back.keys());
    for (const [i, child] of [...node].entries()) {
      const other = others[pairs ? pairs[i] : i];
      if (other) compare(child, other);
      else differs(child);
      unpaired.delete(other);
    }
    for (const extra of unpaired) checkExtra(node, extra);
  }

  compare(isOneLeft(document, root) ? root.get(0) : root, again.node(0));
  return paths;
}

export function encode(root: Param, context: EncodeContext): string {
  const origin = textOriginOf(root, context);
  const document = origin instanceof YamlDocument ? origin : undefined;
  if (document?.positionOf(root) !== 0) {
    return rewriteText(
      root,
      { originalText: undefined },
      new YamlPrinter(root, document, context, true),
    );
  }
  const write = (usesBlockScalars: boolean): string => {
    const warnings: Parameters<EncodeContext["warn"]>[] = [];
    const warn: EncodeContext["warn"] = (...args) => void warnings.push(args);
    const printer = new YamlPrinter(
      root,
      document,
      { ...context, warn },
      usesBlockScalars,
    );
    let text = rewriteText(root, context, printer);
    if (context.newline !== "\n" && !/(?<!\r)\n/.test(document.text)) {
      text = text.replace(/(?<!\r)\n/g, context.newline);
    }
    if (isOneLeft(document, root)) {
      warn(
        "One document is left, so the file will load as that document and not as a list",
      );
    }
    const paths = isPlainEdit(document, root)
      ? []
      : followers(document, root, text, { ...context, warn });
    if (paths.length > 0) {
      warn(
        `An anchored value was edited, so these change with it: ${
          listed(paths)
        }`,
      );
    }
    const { flattened } = printer.imports!;
    if (flattened.length > 0) {
      warn(
        `These came from an anchor in their own file, but are written as values: ${
          listed(flattened)
        }`,
      );
    }
    for (const warning of warnings) context.warn(...warning);
    return text;
  };
  try {
    return write(true);
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    // Try again with quotes and without copied aliases. A block scalar may have absorbed
    // an indented comment below it, or a copied alias may stand above its anchor.
    return write(false);
  }
}
