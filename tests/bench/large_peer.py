"""Applies a reform in Tax-Calculator and writes every parameter's array.

Usage: large_peer.py REFORM OUT
"""

import sys

import numpy as np
from taxcalc import Policy

law = Policy()
law.implement_reform(Policy.read_json_reform(sys.argv[1]))
np.savez(sys.argv[2], **{name: getattr(law, f"_{name}") for name in law})
