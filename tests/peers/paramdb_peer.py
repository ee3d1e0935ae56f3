"""Drives the real ParamDB: paramdb_peer.py write|read DATABASE"""

import json
import sys
from datetime import UTC, datetime

from astropy.units import Quantity
from paramdb import ParamData, ParamDataclass, ParamDB, ParamDict, ParamList


class Qubit(ParamDataclass):
    name: str
    frequency: Quantity
    shots: int
    gain: float


class Lab(ParamDataclass):
    qubits: ParamList
    settings: ParamDict
    plain: dict


def facts(value, path, found):
    """Notes the type, the value and the time of everything under a path."""
    text = value.astimezone(UTC) if isinstance(value, datetime) else value
    children = None
    if isinstance(value, (list, ParamList)):
        children = enumerate(value)
    elif isinstance(value, (dict, ParamDict)):
        children = value.items()
    elif isinstance(value, ParamDataclass):
        children = [(key, getattr(value, key)) for key in value.__dataclass_fields__]
    found[path] = repr(text) if children is None else type(value).__name__
    if isinstance(value, ParamData):
        found[f"{path} time"] = value.last_updated.timestamp()
    for key, child in children or []:
        facts(child, f"{path}/{key}", found)
        if isinstance(value, ParamData):
            found[f"{path}/{key} time"] = value.child_last_updated(key).timestamp()
    return found


def write(db):
    qubits = [Qubit(f"q{i}", Quantity(5 + i / 3, "GHz"), 1, 1.0) for i in range(3)]
    settings = ParamDict(
        {"10": 1, "2": 1.0, "big": 2**70, "nan": float("nan"), "zero": -0.0},
        text='Ω \U0001f9ca "\n',
        ramp=Quantity(float("inf"), "mV / s"),
        when=datetime(2024, 3, 1, 4, 0, 0, 123456, UTC),
        none=None,
    )
    plain = {"type": [1e16, 1e-7, True, {}], "inner": ParamDict(a=1)}
    db.commit("From Python", Lab(ParamList(qubits), settings, plain))


def read(db):
    commits = [
        {
            "message": commit.message,
            "time": commit.timestamp.timestamp(),
            "facts": facts(commit.data, "", {}),
        }
        for commit in db.commit_history_with_data()
    ]
    print(json.dumps(commits))


{"write": write, "read": read}[sys.argv[1]](ParamDB(sys.argv[2]))
