// The one place that joins lib/ to the built-in plugins. It is apart from mod.ts
// so that a command loads only the parts of lib/ that it uses.
import { useLabelFile } from "./lib/io/labels.ts";
import { use } from "./lib/plugin/registry.ts";
import csv from "./plugins/csv/mod.ts";
import json from "./plugins/json/mod.ts";
import paramdb from "./plugins/paramdb/mod.ts";
import paramxml from "./plugins/paramxml/mod.ts";
import postgres from "./plugins/postgres/mod.ts";
import prc from "./plugins/prc/mod.ts";
import sqlite from "./plugins/sqlite/mod.ts";
import taxcalc from "./plugins/taxcalc/mod.ts";
import validators from "./plugins/validators/mod.ts";

[prc, paramxml, json, csv, validators, taxcalc, sqlite, paramdb, postgres]
  .forEach(use);
useLabelFile();
