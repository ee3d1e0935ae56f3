// Writes the table in each .prc of a folder as a spreadsheet, with an index.
//
//     paramkit run --labels=scripts/data/labels.csv --allow-read=scripts/data --allow-write=out scripts/to_sheets.ts
import { listFiles, load, save, writeFile } from "@paramkit/core";

const [folder = "scripts/data"] = Deno.args;

let index = "";
for (const name of await listFiles(folder, { recursive: true })) {
  if (!name.endsWith(".prc")) continue;
  const table = [...await load(`${folder}/${name}`)]
    .find((member) => member.type === "list");
  if (!table) continue;
  await save(table.clone(), `out/${name}.csv`);
  index += `${name}: ${table.length} rows\n`;
}
await writeFile("out/index.txt", index);
