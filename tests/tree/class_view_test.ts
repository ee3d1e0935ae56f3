import assert from "node:assert/strict";
import { Param, ParamDict, view } from "../../mod.ts";
import { sendWarningsTo } from "../../lib/tree/mod.ts";

Deno.test("a typed class's list warns of what a view refuses", () => {
  const bytes = () => [Param.u8(1), Param.u8(2)];
  for (
    const [edit, expected, warning] of [
      [(list) => list.length = 5, [1, 2], /length/],
      [(list) => list.length = -1, [1], /length/],
      [(list) => list.unshift(300), [300, 1, 2], /300 does not fit/],
      [(list) => list.splice(1, 1, "a"), [1, "a"], /does not fit/],
      [(list) => Object.defineProperty(list, "a", {}), [1, 2], /no effect/],
    ]
  ) {
    const warnings = [];
    using _ = sendWarningsTo((text) => warnings.push(text));
    const dict = new ParamDict({ list: bytes() });
    edit(dict.list);
    assert.deepEqual(dict.toJSON(), { list: expected });
    assert.equal(warnings.length, 1);
    assert.match(warnings[0], warning);
    assert.throws(() => edit(view(Param.list(bytes()))));
  }
});
