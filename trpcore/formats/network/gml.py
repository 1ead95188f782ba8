"""The syntax of GML: keys with values, where a value may be a list of more in [ ]."""

import html
import re
from dataclasses import dataclass, field

from trpcore.formats.parsing.files import MAX_NESTING, TOO_DEEP
from trpcore.model import InputError

_TOKEN = re.compile(r'\n|#.*|"[^"]*"?|[\[\]]|[^\s\[\]"]+')
_KEY = re.compile(r"[^\W\d][\w.:-]*")
_ENTITY = re.compile(r"&#?\w{1,10};")


@dataclass
class GmlList:
    """The content of one pair of brackets, with its keys in lower case."""

    key: str
    line: int
    values: dict[str, str] = field(default_factory=dict)
    blocks: list["GmlList"] = field(default_factory=list)

    def all(self, key: str) -> list["GmlList"]:
        """Return the lists that lie directly inside this one under `key`."""
        return [block for block in self.blocks if block.key == key]


def parse_gml(text: str) -> GmlList:
    """Return the whole file as one list. Unlike stricter parsers, this lets keys repeat."""
    opened = [GmlList("", 1)]
    key = ""
    line = 1
    for match in _TOKEN.finditer(text):
        token = match[0]
        if token[0] in "\n#":
            pass
        elif key and token == "[":
            if len(opened) > MAX_NESTING:
                raise InputError(f"line {line}: {TOO_DEEP}")
            opened.append(GmlList(key, line))
            opened[-2].blocks.append(opened[-1])
            key = ""
        elif key and token not in "[]":
            opened[-1].values.setdefault(key, _value(token))
            key = ""
        elif not key and token == "]" and len(opened) > 1:
            opened.pop()
        elif not key and _KEY.fullmatch(token):
            key = token.casefold()
        else:
            raise InputError(
                f'line {line}: not valid GML ("{token[:30]}" is out of place). '
                "Look there, or just above, for a missing value, quote or bracket."
            )
        line += token.count("\n")
    if len(opened) > 1:
        raise InputError(
            f'line {opened[-1].line}: "{opened[-1].key} [" is never closed. '
            "Add the ], or export the file again if it was cut short."
        )
    return opened[0]


def _value(token: str) -> str:
    """Return a token without its quotes and HTML entities. A bare "3.0" becomes "3"."""
    if token.startswith('"'):
        return _ENTITY.sub(lambda entity: html.unescape(entity[0]), token.strip('"')).strip()
    return re.sub(r"^(-?\d+)\.0*$", r"\1", token)
