import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { corpus } from "../support/corpus.ts";
import { CLI, PROJECT, tempDir } from "../support/mod.ts";
import { installPeers, must, venvProgram } from "../support/python.ts";
import { type Benchmark, median, type Row } from "./harness.ts";

const YQ = "v4.54.3";

/** Builds yq once, outside the checkout. */
async function installYq(): Promise<string> {
  const GOBIN = join(tmpdir(), `paramkit-yq-${YQ}`);
  const program = join(GOBIN, Deno.build.os === "windows" ? "yq.exe" : "yq");
  if (!existsSync(program)) {
    await must("go", ["install", `github.com/mikefarah/yq/v4@${YQ}`], {
      env: { GOBIN },
    });
  }
  return program;
}

const peer = (job: string, file: string) =>
  must(venvProgram("python"), [
    join(PROJECT, "tests/bench/formats_peer.py"),
    job,
    file,
  ]);

/** A million bytes of stations, in a layout that every peer keeps. */
function stations(
  head: (name: string) => string,
  pair: (key: string) => string,
): string {
  let text = "";
  for (let i = 0; text.length < 1e6; i++) {
    text += `${head(`station_${i}`)}
${pair("label")}"Station number ${i}"
${pair("gain")}${i % 97}.25 # calibrated
${pair("channel")}${i * 7 % 1000}
${pair("enabled")}${i % 3 > 0}
${pair("limits")}[${i % 10}, ${i % 100 + 10}]
`;
  }
  return text;
}

interface Race {
  job: string;
  extension: string;
  source: string | Uint8Array;
  rounds: number;
  edit: [path: string, value: string];
  peerName: string;
  runPeer(file: string): Promise<unknown>;
  /** What must be the same in both outputs, and differ from the source. */
  contents(file: string): Promise<string>;
  target: Row["target"];
}

/** Times whole processes in turns, so that a busy moment falls on both. */
async function race(one: Race): Promise<Row[]> {
  using dir = tempDir();
  const times: number[][] = [[], []];
  const fresh = (name: string | number) =>
    dir.write(`${name}.${one.extension}`, one.source);
  const jobs = [
    (file: string) => must(Deno.execPath(), [...CLI, "set", file, ...one.edit]),
    one.runPeer,
  ];
  const files: string[] = [];
  for (let round = 0; round <= one.rounds; round++) {
    for (const [i, job] of jobs.entries()) {
      files[i] = fresh(i);
      const start = performance.now();
      await job(files[i]);
      times[i].push(performance.now() - start);
    }
  }
  const [ours, theirs, before] = await Promise.all(
    [...files, fresh("source")].map((file) => one.contents(file)),
  );
  assert.ok(ours === theirs && ours !== before, "The outputs must agree");
  return [{
    job: `${one.job}, whole process`,
    unit: "ms",
    ours: median(times[0].slice(1)),
    cold: times[0][0],
    peer: { name: one.peerName, value: median(times[1].slice(1)) },
    target: one.target,
  }];
}

const ONE_VALUE = {
  edit: ["station_3000.gain", "9.5"],
  contents: Deno.readTextFile,
  target: { must: 1.5, goal: 4 },
} satisfies Partial<Race>;

export default [{
  name: "formats: yaml",
  async run() {
    const yq = await installYq();
    return race({
      ...ONE_VALUE,
      job: "Set one value in 1 MB of YAML",
      extension: "yaml",
      source: stations((name) => `${name}:`, (key) => `  ${key}: `),
      rounds: 5,
      peerName: "yq",
      runPeer: (file) => must(yq, ["-i", ".station_3000.gain = 9.5", file]),
    });
  },
}, {
  name: "formats: toml",
  async run() {
    await installPeers();
    return race({
      ...ONE_VALUE,
      job: "Set one value in 1 MB of TOML",
      extension: "toml",
      source: stations((name) => `[${name}]`, (key) => `${key} = `),
      rounds: 3,
      peerName: "tomlkit",
      runPeer: (file) => peer("toml", file),
    });
  },
}, {
  name: "formats: xlsx",
  async run() {
    await installPeers();
    return race({
      job: "Set one cell in a 578 KB workbook",
      extension: "xlsx",
      source: Deno.readFileSync(
        corpus("formats", "xlsx", "oemof-solph_scenario.xlsx"),
      ),
      rounds: 3,
      edit: ['demand[0]["nominal value"]', "36000"],
      peerName: "openpyxl",
      runPeer: (file) => peer("xlsx", file),
      contents: (file) => peer("cells", file),
      target: { must: 3, goal: 8 },
    });
  },
}] satisfies Benchmark[];
