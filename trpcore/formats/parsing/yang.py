"""JSON as YANG tools write it: keys may carry a module's prefix, and numbers may be strings."""

import math
from collections.abc import Callable
from typing import Any
from unicodedata import normalize

_LARGEST = 1e18  # The largest number that `quantity` accepts.


def member(entry: Any, *keys: str) -> Any:
    """Return the value at a path of keys, whatever their prefixes, or None if there is none."""
    for key in keys:
        if not isinstance(entry, dict):
            return None
        prefixed = (value for name, value in entry.items() if name.endswith(f":{key}"))
        entry = entry[key] if key in entry else next(prefixed, None)
    return entry


def text(entry: Any, *keys: str) -> str:
    """Return the text or the number at a path of keys as text, or "" if there is neither."""
    value = member(entry, *keys)
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if type(value) not in (str, int, float):
        return ""
    return normalize("NFC", str(value)).replace("\N{NO-BREAK SPACE}", " ").strip()


def entries(entry: Any, key: str, place: str, problems: list[str]) -> list[dict[str, Any]]:
    """Return the objects that are listed under a key. A lone object counts as a list of one."""
    value = member(entry, key)
    if value is None:
        return []
    listed = value if isinstance(value, list) else [value]
    problems.extend(
        f'{place}: entry {number} of "{key}" is not an object. Write it as {{...}}, or remove it.'
        for number, each in enumerate(listed, start=1)
        if not isinstance(each, dict)
    )
    return [each for each in listed if isinstance(each, dict)]


def quantity(
    stated: object, what: str, problems: list[str], plain_number: Callable[[str], str] = str
) -> float | None:
    """Return a number of 0 or more, or None. A bad value adds a problem that starts with `what`."""
    if stated is None or stated == "":
        return None
    try:
        number = float(plain_number(str(stated)))
    except ValueError:
        number = math.nan
    if 0 <= number <= _LARGEST:
        return number
    problems.append(f'{what} is "{str(stated)[:40]}". Give a plain number, 0 or more.')
    return None
