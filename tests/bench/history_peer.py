"""ParamDB's side of the history benchmark: history_peer.py DATABASE COMMITS"""

import json
import os
import random
import statistics
import sys
import time

from paramdb import ParamDB, ParamDict, ParamList
from timing import timed

ROWS, FIELDS = 1000, 100


def read_all(database):
    total = 0.0
    for row in ParamDB(database).load()["rows"]:
        for value in row.values():
            total += value
    return total


def main(database, commits):
    draw = random.Random(1).random
    rows = [ParamDict({f"p{i}": draw() for i in range(FIELDS)}) for _ in range(ROWS)]
    root = ParamDict(rows=ParamList(rows))
    db = ParamDB(database)
    db.commit("Start", root)
    size = os.path.getsize(database)
    times = []
    for turn in range(1, commits):
        # Every other edit is to the value that is followed.
        row = 500 if turn % 2 else turn * 37 % ROWS
        start = time.perf_counter()
        root["rows"][row]["p50"] = turn + 0.5
        db.commit("Edit", root)
        times.append((time.perf_counter() - start) * 1000)
    added = (os.path.getsize(database) - size) / (commits - 1)
    # Without this tree in memory, Python's collector has less to look through.
    del root, rows
    load, total = timed(3, lambda: read_all(database))
    start = time.perf_counter()
    values = [db.load(i + 1)["rows"][500]["p50"] for i in range(commits)]
    follow = (time.perf_counter() - start) * 1000
    result = {"commit": statistics.median(times), "bytes": added, "load": load}
    print(json.dumps(result | {"follow": follow, "total": total, "values": values}))


main(sys.argv[1], int(sys.argv[2]))
