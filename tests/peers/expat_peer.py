"""Reads each XML text of a JSON file with expat: its values and notes, or null."""

import json
import sys
from xml.parsers import expat


def read(text):
    values, notes, stack = [], [], []
    parser = expat.ParserCreate()

    def end(name):
        key, content = stack.pop()
        if name not in ("struct", "list"):
            value = "".join(content)
            values.append([key, int(value) if name == "int" else value])

    parser.StartElementHandler = lambda _, given: stack.append((given.get("hash"), []))
    parser.EndElementHandler = end
    parser.CharacterDataHandler = lambda data: stack[-1][1].append(data)
    parser.CommentHandler = notes.append
    parser.ProcessingInstructionHandler = lambda *parts: notes.append(" ".join(parts))
    try:
        parser.Parse(text, True)
    except expat.ExpatError:
        return None
    return {"values": values, "notes": notes}


with open(sys.argv[1], encoding="utf-8") as file:
    print(json.dumps([read(text) for text in json.load(file)]))
