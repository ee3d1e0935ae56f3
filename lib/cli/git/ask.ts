/** What a git command prints, or nothing if it fails or cannot be run. */
export function askGit(...args: string[]): Uint8Array | undefined {
  try {
    const { success, stdout } = new Deno.Command("git", { args }).outputSync();
    return success ? stdout : undefined;
  } catch {
    return undefined;
  }
}

/** The lines of such an answer. */
export function askGitLines(...args: string[]): string[] {
  return new TextDecoder().decode(askGit(...args)).split("\n").filter(Boolean);
}
