"""Builds, edits and saves trees with pyprc, as the cases in a JSON file say."""

import json
import sys
from pathlib import Path

from pyprc import hash, param


def payload(kind, value):
    if kind == "list":
        return [build(item) for item in value]
    if kind == "struct":
        return [(hash(key), build(member)) for key, member in value]
    return hash(value) if kind == "hash" else value


def build(spec):
    kind, value = spec
    return getattr(param, kind)(payload(kind, value))


def child(node, position):
    found = list(node)[position]
    return found[1] if isinstance(found, tuple) else found


def edit(root, positions, action, spec):
    node = root
    for position in positions:
        node = child(node, position)
    if action == "value":
        node.value = payload(*spec)
    elif action == "become":
        getattr(node, f"set_{spec[0]}")(payload(*spec))
    elif action == "push":
        node.set_list([*node, build(spec)])
    else:
        node.set_list(list(node)[1:])


def main(folder):
    for number, case in enumerate(json.loads((folder / "cases.json").read_text())):
        if "tree" in case:
            build(case["tree"]).save(str(folder / f"{number}.prc"))
            continue
        root = param(case["file"])
        for step in case["edits"]:
            edit(root, *step)
        root.save(str(folder / f"{number}.prc"))


main(Path(sys.argv[1]))
