"""ParamDB's side of the series benchmark: series_peer.py DATABASE FILE..."""

import json
import sys
import time

from paramdb import ParamDB

database = ParamDB(sys.argv[1])
start = time.perf_counter()
for name in sys.argv[2:]:
    with open(name, encoding="utf-8") as file:
        # Plain data has no times or classes, so it is ParamDB's smallest form.
        database.commit("Calibrate", json.load(file))
print((time.perf_counter() - start) * 1000 / len(sys.argv[2:]))
database.dispose()
