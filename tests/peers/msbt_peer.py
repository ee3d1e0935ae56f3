"""Prints the labels and texts that PyLibMS reads from MSBT files, as JSON."""

import json
import sys

from lms.message.msbtio import read_msbt_path

files = [read_msbt_path(path) for path in sys.argv[1:]]
print(json.dumps([[[e.name, e.message.text] for e in file] for file in files]))
