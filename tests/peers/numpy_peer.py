"""Makes arrays with NumPy, and says what NumPy reads in files."""

import json
import sys
import zipfile

import numpy as np


def make(path):
    arrays = {"scalar": np.float32(1.5), "empty": np.zeros((0, 3), "i2")}
    grid = np.arange(24).reshape(2, 3, 4)
    for code in [
        "?",
        "i1",
        "u1",
        "i2",
        "u2",
        "i4",
        "u4",
        "i8",
        "u8",
        "f2",
        "f4",
        "f8",
        "U3",
        "S3",
    ]:
        arrays["c" + code] = grid.astype("<" + code)
        arrays["f" + code] = np.asfortranarray(grid.astype(">" + code))
    with zipfile.ZipFile(path, "w") as archive:
        for at, (name, array) in enumerate(arrays.items()):
            with archive.open(name + ".npy", "w", force_zip64=True) as part:
                np.lib.format.write_array(part, np.asarray(array), (1 + at % 3, 0))


def describe(array):
    values = array.astype(str) if array.dtype.kind == "S" else array
    return {"type": array.dtype.str, "values": values.tolist()}


def read(path):
    loaded = np.load(path)
    arrays = loaded if path.endswith(".npz") else {"": loaded}
    return {name: describe(array) for name, array in arrays.items()}


if sys.argv[1] == "make":
    make(sys.argv[2])
else:
    print(json.dumps([read(path) for path in sys.argv[2:]]))
