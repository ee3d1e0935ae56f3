// `convert *.json` names two inputs, and the second would be taken for the output.
import { folderOf } from "../../../io/atomic.ts";
import { extensionOf } from "../../../io/choose.ts";
import { statOf } from "../../../io/files.ts";
import { isUnrelated } from "../../../io/kinship.ts";
import { load } from "../../../io/load_save.ts";
import { identityOf } from "../../../io/replace.ts";
import { type Param, ParamError } from "../../../tree/mod.ts";
import { UsageError } from "../../command.ts";
import { warn } from "../../print/terminal.ts";

/** The tree at `output`, if one shell pattern could have named both files. */
async function twinOf(input: string, output: string) {
  const isTwin = folderOf(input) === folderOf(output) &&
    extensionOf(input) !== "" && extensionOf(input) === extensionOf(output) &&
    (input < output || input.localeCompare(output) < 0) &&
    statOf(output)?.isFile && identityOf(input) !== identityOf(output);
  try {
    return isTwin ? await load(output, { onWarning() {} }) : undefined;
  } catch (error) {
    if (!(error instanceof ParamError)) throw error;
  }
}

/**
 * Refuses to write a tree over its input's twin unless that could be an earlier
 * output, and warns if all that the command does is copy one over the other.
 */
export async function checkTwin(
  input: string,
  output: string,
  tree: Param,
  isCopy: boolean,
): Promise<void> {
  const old = await twinOf(input, output);
  if (!old) return;
  if (isUnrelated(old, tree, 1)) {
    throw new UsageError(
      `Cannot write ${output}: it holds other parameters than ${input}. ` +
        `To convert several files, name their folder. To replace it, remove it first`,
    );
  }
  if (isCopy && !old.equals(tree)) {
    warn(
      `${output}: Its values are replaced by a copy of ${input}. ` +
        `If that is meant, name the format with --to`,
    );
  }
}
