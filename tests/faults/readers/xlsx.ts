import {
  data,
  number,
  read,
  text,
  workbook,
} from "../../plugins/xlsx/support.ts";
import { utf8 } from "../../support/mod.ts";
import type { ReaderCases } from "../target.ts";

const SHEET = data(
  text("a") + text("b&amp;"),
  number(1.5) + number(43831, 2),
  '<c r="B3" t="b"><f>A2</f><v>1</v></c>',
);
const readAll = async (bytes: Uint8Array) => (await read(bytes)).root.toJSON();
const sample = await workbook(SHEET);

function bomb() {
  const bytes = sample.slice();
  const view = new DataView(bytes.buffer);
  view.setUint32(view.getUint32(bytes.length - 6, true) + 24, 2 ** 31, true);
  return bytes;
}

export default {
  targets: {
    xlsx: { samples: () => Promise.resolve([sample]), run: readAll },
    // Checksums keep damage to the archive from reaching the XML.
    "xlsx-sheet": {
      samples: () => Promise.resolve([utf8(`<worksheet>${SHEET}</worksheet>`)]),
      run: async (input) => readAll(await workbook(input)),
    },
  },
  tooLarge: { "bomb.xlsx": [bomb, /past the limit/] },
} satisfies ReaderCases;
