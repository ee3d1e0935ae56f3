// Runs the example mod in the sandbox, and shows what it changed.
import { fileURLToPath } from "node:url";

const COMMANDS = [
  "run --yes scripts/floaty",
  "diff --labels scripts/data/labels.csv scripts/data/racers.prc out/racers.prc",
];

for (const command of COMMANDS) {
  console.log(`\n$ paramkit ${command}`);
  const { code } = await new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", "--quiet", "cli.ts", ...command.split(" ")],
    cwd: fileURLToPath(new URL("..", import.meta.url)),
  }).spawn().status;
  if (code !== 0) Deno.exit(code);
}
