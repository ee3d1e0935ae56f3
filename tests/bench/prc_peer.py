"""The pyprc side of prc_bench.ts: job, runs, input file and output file."""

import json
import sys

from pyprc import (
    PARAM_TYPE_HASH,
    PARAM_TYPE_LIST,
    PARAM_TYPE_STR,
    PARAM_TYPE_STRUCT,
    hash,
    param,
)
from timing import timed

JOB, RUNS, SOURCE, TARGET, EDITS = sys.argv[1:]


def six_values():
    root = param(SOURCE)
    key, kind = hash("fighter_kind"), hash("fighter_kind_pzenigame")
    row = next(r for r in root[hash("fighter_param_table")] if r[key].value == kind)
    for name, value in json.loads(EDITS).items():
        row[hash(name)].value = value
    root.save(TARGET)


def add_row():
    root = param(SOURCE)
    table = root[hash("db_root")]
    table[0][hash("name_id")].value = "renamed"
    row = table[1].clone()
    row[hash("ui_bgm_id")].value = hash("ui_bgm_added")
    table.set_list([*table, row])
    root.save(TARGET)


def read_all():
    count = total = 0
    stack = [param(SOURCE)]
    while stack:
        node = stack.pop()
        kind = node.type
        if kind == PARAM_TYPE_STRUCT:
            stack.extend(member for _, member in node)
        elif kind == PARAM_TYPE_LIST:
            stack.extend(node)
        else:
            value = node.value
            count += 1
            if kind == PARAM_TYPE_HASH:
                total += value.value % 1000
            elif kind == PARAM_TYPE_STR:
                total += len(value)
            elif value > 0:
                total += 1
    return [count, total]


def one_label():
    hash.load_labels(SOURCE)
    return str(hash(0x16B9C57BD9))


median, result = timed(int(RUNS), globals()[JOB])
print(json.dumps({"median": median, "result": result}))
