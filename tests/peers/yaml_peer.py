"""Reads YAML with ruamel.yaml and PyYAML, and models edits on what they read."""

import datetime
import json
import sys
import warnings

import yaml as pyyaml
from edit_model import apply, differences
from ruamel.yaml import YAML
from ruamel.yaml.constructor import SafeConstructor
from ruamel.yaml.nodes import SequenceNode

warnings.simplefilter("ignore")


def untagged(constructor, _tag, node):
    if node.id == "mapping":
        return constructor.construct_mapping(node, deep=True)
    if node.id == "sequence":
        return constructor.construct_sequence(node, deep=True)
    tag = constructor.resolver.resolve(type(node), node.value, (not node.style, False))
    return constructor.construct_object(type(node)(tag, node.value))


SafeConstructor.add_multi_constructor("!", untagged)


def plain(value):
    """Data in which nothing is shared, and each scalar is its type and value."""
    if isinstance(value, dict):
        return {str(key): plain(one) for key, one in value.items()}
    if isinstance(value, list):
        return [plain(one) for one in value]
    if isinstance(value, datetime.datetime):
        zone = value.tzinfo or datetime.UTC
        return f"datetime {round(value.replace(tzinfo=zone).timestamp() * 1000)}"
    return f"{type(value).__name__} {value}"


def last_line(node):
    if node.id != "scalar" and not node.flow_style:
        last = node.value[-1]
        last = last if node.id == "mapping" else [last]
        return max(map(last_line, last))
    return node.end_mark.line - (node.end_mark.column == 0)


def lines_of(node, path):
    """The lines of the member at a path, and whether it is inside brackets."""
    lines = range(0)
    for step in path:
        if node.id == "sequence":
            key = value = node.value[step]
        else:
            found = [pair for pair in node.value if pair[0].value == step]
            if not found:
                return range(0), False
            key, value = found[0]
        if node.flow_style:
            return range(node.start_mark.line, node.end_mark.line + 1), True
        if value.start_mark.index < key.start_mark.index:  # an alias
            return range(key.start_mark.line, key.start_mark.line + 1), True
        lines = range(key.start_mark.line, max(last_line(key), last_line(value)) + 1)
        node = value
    return lines, False


def check_edits(job):
    """For each round: the paths that differ from the model, and other lines lost."""
    text, reader = job["text"], lambda: YAML(typ="safe", pure=True)
    first = reader()
    documents = list(first.compose_all(text))
    nodes = documents[0]
    if len(documents) > 1:
        nodes = SequenceNode("tag:yaml.org,2002:seq", documents)
    old = text.splitlines()
    free = []
    for one in job["rounds"]:
        free.append(set())
        for edit in one["edits"]:
            lines, is_shared = lines_of(nodes, edit["path"])
            if edit["kind"] in ("add", "rename") and not is_shared:
                lines = lines[:1]  # It may hand its `- ` to the new member.
            free[-1].update(lines)
            if edit["kind"] in ("remove", "move") and lines:
                is_document = len(documents) > 1 and len(edit["path"]) == 1
                marks = ("#", "---") if is_document else "#"
                above, below = lines[0] - 1, lines[-1] + 1
                while above >= 0 and old[above].strip().startswith(marks):
                    free[-1].add(above)
                    above -= 1
                if old[lines[0]].lstrip().startswith("-"):
                    free[-1].add(below)
                siblings = edit["siblings"]
                if siblings == 1:  # The container's own line gains `{}` or `[]`.
                    free[-1].update(lines_of(nodes, edit["path"][:-1])[0])
    before = json.dumps(plain(first.constructor.construct_document(nodes)))
    for one, lines in zip(job["rounds"], free):
        wanted = json.loads(before)
        for edit in one["edits"]:
            apply(wanted, edit, plain(edit.get("value")))
        found = list(reader().load_all(one["text"]))
        if len(found) == 1 and not (len(documents) > 1 and len(wanted) == 1):
            found = found[0]
        kept = [line for i, line in enumerate(old) if i not in lines]
        new = one["text"].splitlines()
        # A swap can be written as a move of either member, so the order is open.
        if any(e["kind"] == "move" and e["isSwap"] for e in one["edits"]):
            kept, new = sorted(kept), sorted(new)
        rest = iter(new)
        lost = (line for line in kept if line not in rest)
        yield {
            "paths": sorted(differences(wanted, plain(found))),
            "lost": next(lost, None),
        }


with open(sys.argv[2], encoding="utf-8") as file:
    job = json.load(file)
if sys.argv[1] == "edits":
    result = list(check_edits(job))
elif sys.argv[1] == "pyyaml":
    result = plain(pyyaml.safe_load(job))
else:
    result = plain(YAML(typ="safe", pure=True).load(job))
json.dump(result, sys.stdout)
