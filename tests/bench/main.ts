// Runs the benchmarks in every `*_bench.ts` beside this file, or only those whose
// names contain an argument, and prints one table.
import { cpus, totalmem } from "node:os";
import { execute } from "../support/mod.ts";
import type { Benchmark, Row } from "./harness.ts";

async function benchmarks(file: string): Promise<Benchmark[]> {
  return (await import(new URL(file, import.meta.url).href)).default;
}

const figure = (n: number) =>
  Number(n.toPrecision(3)).toLocaleString("en-US", {
    maximumFractionDigits: 3,
  });

function cells(
  { job, unit, ours, cold, peer, target, ceiling }: Row,
): string[] {
  const amount = (n?: number) => n === undefined ? "" : `${figure(n)} ${unit}`;
  const score = !peer ? ours : ceiling ? ours / peer.value : peer.value / ours;
  const aim = target ?? ceiling;
  const reaches = (mark: number) => ceiling ? score <= mark : score >= mark;
  const mark = (n: number) =>
    `${ceiling ? "≤ " : ""}${n}${peer ? "x" : ` ${unit}`}`;
  return [
    job,
    amount(ours),
    amount(cold),
    peer ? `${amount(peer.value)} ${peer.name}` : "",
    peer ? `${figure(score)}x${ceiling ? " its time" : ""}` : "",
    aim ? `${mark(aim.must)}, ${mark(aim.goal)}` : "",
    !aim
      ? ""
      : reaches(aim.goal)
      ? "goal"
      : reaches(aim.must)
      ? "must"
      : "SHORT",
  ];
}

if (Deno.args[0] === "--one") {
  const [, file, name] = Deno.args;
  const rows = await (await benchmarks(file)).find((b) => b.name === name)!
    .run();
  console.log(JSON.stringify(rows));
} else {
  console.log(
    `Deno ${Deno.version.deno}, ${cpus().length} x ${cpus()[0].model}, ` +
      `${Math.round(totalmem() / 2 ** 30)} GiB\n\n` +
      "| Job | paramkit | First call | Peer | Ratio | Must, goal | Reached |\n" +
      "| --- | --- | --- | --- | --- | --- | --- |",
  );
  const files = [...Deno.readDirSync(import.meta.dirname!)].map((entry) =>
    entry.name
  );
  for (
    const file of files.filter((name) => name.endsWith("_bench.ts")).sort()
  ) {
    for (const { name } of await benchmarks(file)) {
      if (
        Deno.args.length && !Deno.args.some((part) => name.includes(part))
      ) continue;
      const args = ["run", "-A", import.meta.filename!, "--one", file, name];
      const { code, stdout, stderr } = await execute(Deno.execPath(), args);
      if (code !== 0) {
        console.error(`The benchmark "${name}" failed:\n${stderr}`);
        Deno.exitCode = 1;
        continue;
      }
      for (const row of JSON.parse(stdout.trimEnd().split("\n").at(-1)!)) {
        console.log(`| ${cells(row).join(" | ")} |`);
      }
    }
  }
}
