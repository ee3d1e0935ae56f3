"""The Python side of the benchmark harness."""

import statistics
import time


def timed(runs, work, set_up=None):
    """Returns the median milliseconds of `runs` warm calls, and the last result."""
    times = []
    for _ in range(runs + 1):
        args = (set_up(),) if set_up else ()
        start = time.perf_counter()
        result = work(*args)
        times.append((time.perf_counter() - start) * 1000)
    return statistics.median(times[1:]), result
