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
TIMED_COMMITS = 7


def read_all(database):
    total = 0.0
    for row in ParamDB(database).load()["rows"]:
        for value in row.values():
            total += value
    return total


def row_of(turn):
    """Every other edit is to the value that is followed."""
    return 500 if turn % 2 else turn * 37 % ROWS


def followed(text):
    """ParamDB's quickest way to one value, which makes no classes."""
    node = json.loads(text)
    for key in ("rows", 500, "p50"):
        node = node["data"]["data"][key]
    return node["data"]


def main(database, commits):
    draw = random.Random(1).random
    rows = [ParamDict({f"p{i}": draw() for i in range(FIELDS)}) for _ in range(ROWS)]
    root = ParamDict(rows=ParamList(rows))
    db = ParamDB(database)
    db.commit("Start", root)
    size = os.path.getsize(database)
    times = []
    for turn in range(1, TIMED_COMMITS + 1):
        start = time.perf_counter()
        root["rows"][row_of(turn)]["p50"] = turn + 0.5
        db.commit("Edit", root)
        times.append((time.perf_counter() - start) * 1000)
    added = (os.path.getsize(database) - size) / TIMED_COMMITS
    # The other commits are only there to be read, so they are edited as text.
    text = db.load(raw_json=True)
    column = [row["p50"] for row in rows]
    for turn in range(TIMED_COMMITS + 1, commits):
        old, column[row_of(turn)] = column[row_of(turn)], turn + 0.5
        text = text.replace(f'"data":{old!r}}}', f'"data":{turn + 0.5}}}', 1)
        db.commit("Edit", text, raw_json=True)
    # Without this tree in memory, Python's collector has less to look through.
    del root, rows
    load, total = timed(3, lambda: read_all(database))
    start = time.perf_counter()
    values = [followed(db.load(i + 1, raw_json=True)) for i in range(commits)]
    follow = (time.perf_counter() - start) * 1000
    result = {"commit": statistics.median(times), "bytes": added, "load": load}
    print(json.dumps(result | {"follow": follow, "total": total, "values": values}))


main(sys.argv[1], int(sys.argv[2]))
