"""Times one job in ParamTools or Tax-Calculator, and prints the time and the values.

Usage: model_peer.py JOB FILE
"""

import json
import sys

import numpy as np
import paramtools
from timing import timed


def arrays_of(path, **operators):
    cls = type("Model", (paramtools.Parameters,), {"defaults": path})
    return cls(array_first=True, **operators).to_dict()


def policy(path):
    __import__("taxcalc")  # This registers the compatible_data type.
    return timed(2, lambda: arrays_of(path, label_to_extend="year"))


def og_core(path):
    return timed(3, lambda: arrays_of(path))


def reform(path):
    from taxcalc import Policy

    def work(law):
        law.implement_reform(Policy.read_json_reform(path))
        # As in paramkit's row, the job ends with an array of all years for each.
        return {name: getattr(law, f"_{name}") for name in law}

    return timed(2, work, Policy)


if __name__ == "__main__":
    job = {"policy": policy, "og_core": og_core, "reform": reform}[sys.argv[1]]
    ms, arrays = job(sys.argv[2])
    values = {name: np.asarray(array).tolist() for name, array in arrays.items()}
    json.dump({"ms": ms, "values": values}, sys.stdout)
