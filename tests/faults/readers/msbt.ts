import { gameTexts } from "../../support/game.ts";
import { codec, type ReaderCases } from "../target.ts";

export default {
  targets: {
    msbt: codec("msbt", gameTexts),
    xmsbt: codec(
      "xmsbt",
      gameTexts,
      "<xmsbt>\r\n<!-- a --><entry label='a'><text>&#xE;\\0&#2;\\0 &lt;<![CDATA[&]]></text></entry>\r\n" +
        '\t<entry label="a" base64="true"><text>SABpAA==</text></entry></xmsbt>',
    ),
  },
  tooLarge: {},
} satisfies ReaderCases;
