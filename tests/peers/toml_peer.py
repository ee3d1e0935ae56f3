"""Reads TOML with tomllib, and models edits on what it read."""

import json
import sys
import tomllib

from edit_model import apply, differences


def plain(value):
    """Data in which each scalar is its type and value, and a time has its offset."""
    if isinstance(value, dict):
        return {key: plain(one) for key, one in value.items()}
    if isinstance(value, list):
        return [plain(one) for one in value]
    return repr(value)


def statements(lines):
    """The path and lines of each header and pair, with the comments above it."""
    table, counts, start, top = (), {}, 0, 0
    while start < len(lines):
        line, end = lines[start].strip(), start + 1
        if line and line[0] != "#":
            while True:
                try:
                    data = tomllib.loads("\n".join(lines[start:end]))
                    break
                except tomllib.TOMLDecodeError:
                    end += 1
                    assert end <= len(lines)
            if line[0] == "[":
                table = ()
                while data and isinstance(data, dict):
                    ((key, data),) = data.items()
                    table += (key,)
                    if isinstance(data, list):
                        counts[table] = counts.get(table, -1) + 1
                    if table in counts:
                        table += (counts[table],)
                path = table
            else:
                path = table + key_of(line)
            yield path, range(top, start), range(start, end)
            top = end
        start = end


def key_of(line):
    for end in (i for i, char in enumerate(line) if char == "="):
        try:
            data, path = tomllib.loads(line[:end] + "=0"), ()
        except tomllib.TOMLDecodeError:
            continue
        while data:
            ((key, data),) = data.items()
            path += (key,)
        return path


def concerned(edit, found):
    """The old lines that an edit may change."""
    path, kind = tuple(edit["path"]), edit["kind"]
    is_table = isinstance(edit["value"], dict)
    # An array of tables that gains anything else must be written in brackets.
    gains = isinstance(path[-1], int) and kind in ("add", "set") and not is_table
    if gains and any(own == path and is_header for own, is_header, *_ in found):
        path, kind = path[:-1], "remove"
    for own, is_header, above, lines in found:
        if own == path[: len(own)] and own != path and not is_header:
            yield from lines  # The edit is within this pair's brackets.
        elif own[: len(path)] == path and kind != "add":
            yield from lines
            if kind != "rename" and (kind != "set" or own != path or is_header):
                yield from above


def check_edits(job):
    """For each round: the paths that differ from the model, and other lines lost."""
    old = job["text"].replace("\r\n", "\n").split("\n")
    found = [
        (path, old[lines[0]].lstrip()[0] == "[", above, lines)
        for path, above, lines in statements(old)
    ]
    before = json.dumps(plain(tomllib.loads(job["text"])))
    for one in job["rounds"]:
        wanted, free = json.loads(before), set()
        for edit in one["edits"]:
            free.update(concerned(edit, found))
            apply(wanted, edit, plain(edit["value"]))
        kept = [line for i, line in enumerate(old) if i not in free]
        new = one["text"].replace("\r\n", "\n").split("\n")
        # A swap can be written as a move of either member, so the order is open.
        if any(e["kind"] == "move" and e["isSwap"] for e in one["edits"]):
            kept, new = sorted(kept), sorted(new)
        rest = iter(new)
        yield {
            "paths": list(differences(wanted, plain(tomllib.loads(one["text"])))),
            "lost": next((line for line in kept if line not in rest), None),
        }


with open(sys.argv[2], encoding="utf-8") as file:
    job = json.load(file)
if sys.argv[1] == "edits":
    result = [list(check_edits(one)) for one in job]
else:
    result = tomllib.loads(job)
json.dump(result, sys.stdout)
