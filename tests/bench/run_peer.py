"""The six-value mod of run_bench.ts, as a whole pyprc script."""

import json
import sys

from pyprc import hash, param

root = param("in/fighter_param.prc")
key, kind = hash("fighter_kind"), hash("fighter_kind_pzenigame")
row = next(r for r in root[hash("fighter_param_table")] if r[key].value == kind)
for name, value in json.loads(sys.argv[1]).items():
    row[hash(name)].value = value
root.save("out/fighter_param.prc")
