// One of several processes that commit at once: writer.ts LOCATION WHO COUNT STORE
import { Param, ParamDB } from "../../mod.ts";

const [location, who, count, store] = Deno.args;
// Patient, as eight writers on a busy machine may each wait for all the others.
await using db = await ParamDB.open(location, {
  store: store || undefined,
  timeout: 120_000,
});
const tree = Param.from({ note: "", shared: [...Array(500).keys()] });
for (let turn = 0; turn < +count; turn++) {
  tree.set("note", `${who}:${turn}`);
  const { id, message } = await db.commit(`${who}:${turn}`, tree);
  console.log(JSON.stringify([id, message]));
}
