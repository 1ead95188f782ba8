"""Seeded damage to a file: to its bytes, or to its structure with the syntax left whole."""

import copy
import io
import json
import re
import zipfile
from xml.etree import ElementTree

NUMBERS = [0, -1, 0.5, 2, 90, -180, 181, 1e-9, 1e-320, 1e9, 1e49, 1e308, 10**30, 10**400]
WORDS = ["", " ", "x", "nan", "inf", "-", "²", "=1+1", "<b>東京</b>", "a\nb", "\x07", "9" * 5000]
VALUES = [*NUMBERS, *WORDS, None, True, float("nan"), [], [[]], [0, 0], ["x"], {}, {"id": 1}]
_TOKEN = re.compile(r"[\w.+-]+")


def mutated(rng, data):
    if rng.random() < 0.15 or not data:
        return _bytes(rng, data)
    if data.startswith(b"PK\x03\x04"):
        return _archive(rng, data)
    try:
        text = data.decode("utf-8-sig")
        if text.startswith(("{", "[")):
            return json.dumps(_json(rng, json.loads(text))).encode()
        if text.startswith("<") and rng.random() < 0.4:
            return _xml(rng, ElementTree.fromstring(text))
    except (ValueError, ElementTree.ParseError):
        return _bytes(rng, data)
    return _text(rng, text).encode()


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in members.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def _bytes(rng, data):
    at = rng.randint(0, len(data))
    head, tail, noise = data[:at], data[at:], rng.randbytes(rng.randint(1, 4))
    overwritten = [head + new + tail[len(new) :] for new in (noise, b"\xff\xff\xff\x7f", bytes(4))]
    return rng.choice([head, head + noise + tail, head + tail[rng.randint(1, 40) :], *overwritten])


def _archive(rng, data):
    members = unzipped(data)
    name = rng.choice([name for name in members if not re.search("theme|docProps|styles", name)])
    if rng.random() < 0.1:
        del members[name]
    else:
        members[name] = mutated(rng, members[name])
    return zipped(members)


def json_slots(root):
    """Every place that holds a value, as its list or object and its key."""
    slots, holders = [], [root]
    for holder in holders:
        for key in holder if isinstance(holder, dict) else range(len(holder)):
            slots.append((holder, key))
            if isinstance(holder[key], dict | list):
                holders.append(holder[key])
    return slots


def _json(rng, root):
    slots = json_slots(root)
    holder, key = rng.choice(slots)
    old, how = holder[key], rng.random()
    if how < 0.15:
        del holder[key]
    elif how < 0.25 and isinstance(holder, list):
        holder.append(old)
    elif how < 0.7:  # A value of the same type gets past the first checks.
        alike = [each[at] for each, at in slots if type(each[at]) is type(old)]
        extremes = {int: NUMBERS, float: NUMBERS, str: WORDS}.get(type(old), alike)
        holder[key] = copy.deepcopy(rng.choice(rng.choice([alike, extremes])))
    else:
        holder[key] = rng.choice(VALUES)
    return root


def _xml(rng, root):
    parent = rng.choice([each for each in root.iter() if len(each)] or [root])
    child, how = rng.choice([*parent] or [ElementTree.SubElement(parent, "x")]), rng.random()
    if how < 0.3:
        parent.remove(child)
    elif how < 0.6:
        rng.choice([parent, *root.iter()]).append(copy.deepcopy(child))
    elif how < 0.8 and child.attrib:
        del child.attrib[rng.choice([*child.attrib])]
    else:
        child.clear()
    return ElementTree.tostring(root)


def _text(rng, text):
    tokens, lines = list(_TOKEN.finditer(text)), text.splitlines(keepends=True)
    if not tokens or rng.random() < 0.2:
        lines[rng.randrange(len(lines))] = rng.choice(["", rng.choice(lines)])
        return "".join(lines)
    numbers = [token for token in tokens if token[0][-1].isdigit()]
    old = rng.choice(rng.choice([tokens, numbers or tokens]))
    new = rng.choice(rng.choice([NUMBERS, WORDS, [token[0] for token in tokens]]))
    return f"{text[: old.start()]}{new}{text[old.end() :]}"
