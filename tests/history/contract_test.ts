import { tempDir } from "../support/mod.ts";
import { contract } from "./contract.ts";

for (const store of ["sqlite", "paramdb"]) {
  Deno.test(`the ${store} store keeps the contract`, async (t) => {
    using dir = tempDir();
    let count = 0;
    const keepsAll = store === "sqlite";
    await contract(t, {
      fresh: () => dir.at(`new folder é/${++count}.db`),
      store,
      keepsAll,
      commitsEach: keepsAll ? 25 : 5,
    });
  });
}
