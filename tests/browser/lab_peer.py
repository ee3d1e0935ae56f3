"""Commits to a ParamDB file, as a lab's own script would. Prints the latest data."""

import sys

from paramdb import ParamDB, ParamDict

path, *readings = sys.argv[1:]
db = ParamDB(path)
if db.num_commits == 0:
    db.commit("Cool down", ParamDict(t1=10.0, gain=0.123456))
for reading in readings:
    data = db.load()
    data["t1"] = float(reading)
    db.commit(f"Measure {reading}", data)
data = db.load()
print(type(data).__name__, db.num_commits, data["t1"], data["gain"])
