// The built-in plugins, each under the name of its folder and of its export in
// deno.json.
export { default as arcropolis } from "./arcropolis/mod.ts";
export { default as csv } from "./csv/mod.ts";
export { default as json } from "./json/mod.ts";
export { default as jsonschema } from "./jsonschema/mod.ts";
export { default as motion } from "./motion/mod.ts";
export { default as msbt } from "./msbt/mod.ts";
export { default as numpy } from "./numpy/mod.ts";
export { default as paramdb } from "./paramdb/mod.ts";
export { default as paramxml } from "./paramxml/mod.ts";
export { default as postgres } from "./postgres/mod.ts";
export { default as prc } from "./prc/mod.ts";
export { default as sqlite } from "./sqlite/mod.ts";
export { default as taxcalc } from "./taxcalc/mod.ts";
export { default as toml } from "./toml/mod.ts";
export { default as unsupported } from "./unsupported/mod.ts";
export { default as validators } from "./validators/mod.ts";
export { default as xlsx } from "./xlsx/mod.ts";
export { default as yaml } from "./yaml/mod.ts";
