import assert from "node:assert/strict";
import { paramkit, tempDir } from "../support/mod.ts";
import { python } from "../support/python.ts";

const peer = (...args: string[]) => python("tests/peers/paramdb_peer.py", args);

Deno.test("Python loads each edit of -m, with the other classes and times", async () => {
  using dir = tempDir();
  await peer("write", dir.at("lab.db"));
  for (
    const line of [
      "set lab.db qubits[2].gain 7 -o p.patch.json",
      "set lab.db qubits[1].frequency 6 -m set",
      "patch lab.db p.patch.json -m patch",
      'add lab.db qubits {"name":"q3","frequency":4,"shots":2,"gain":3} -m add',
      'add lab.db qubits --copy qubits[0] {"name":"q4"} -m copy',
      "remove lab.db settings.big -m remove",
    ]
  ) {
    const done = await paramkit([...line.split(" "), "--strict"], {
      cwd: dir.path,
    });
    assert.equal(done.code, 0, done.stderr);
  }
  const facts = JSON.parse(await peer("read", dir.at("lab.db"))).map((commit) =>
    commit.facts
  );
  const edited = [
    "/qubits/1/frequency",
    "/qubits/2/gain",
    "/qubits/3",
    "/qubits/4",
    "/settings/big",
  ];
  edited.forEach((path, at) => {
    for (const [key, fact] of Object.entries(facts[at])) {
      const isAbove = key.endsWith(" time") &&
        path.startsWith(key.slice(0, -5));
      if (!isAbove && key !== path) {
        assert.equal(facts[at + 1][key], fact, `${path}: ${key}`);
      }
    }
  });
  const last = facts[5];
  assert.deepEqual(
    ["1/frequency", "2/gain", "3", "3/frequency", "3/gain", "4", "4/name"].map((
      key,
    ) => last[`/qubits/${key}`]),
    [
      "<Quantity 6. GHz>",
      "7.0",
      "Qubit",
      "<Quantity 4. GHz>",
      "3.0",
      "Qubit",
      "'q4'",
    ],
  );
  assert.ok(!("/settings/big" in last));
});
