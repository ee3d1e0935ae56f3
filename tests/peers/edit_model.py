"""What the edits of tests/support/formats.ts should do to plain data."""


def apply(data, edit, value):
    *above, key = edit["path"]
    for step in above:
        data = data[step]
    kind = edit["kind"]
    if kind == "remove":
        del data[key]
    elif kind == "rename":
        data["renamed"] = data.pop(key)
    elif kind == "move" and isinstance(data, list):
        data.append(data.pop(key))
    elif kind == "add" and isinstance(data, list):
        data.insert(key, value)
    elif kind == "add":
        data["added"] = value
    elif kind == "set":
        data[key] = value


def differences(a, b, path=""):
    if isinstance(a, dict) and isinstance(b, dict):
        for key in a.keys() | b.keys():
            yield from differences(a.get(key), b.get(key), f"{path}.{key}".lstrip("."))
    elif isinstance(a, list) and isinstance(b, list) and len(a) == len(b):
        for i, pair in enumerate(zip(a, b)):
            yield from differences(*pair, f"{path}[{i}]")
    elif a != b:
        yield path
