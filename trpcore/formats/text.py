"""From bytes to text: the one place that knows about encodings."""

import codecs
import re
from contextlib import suppress

from trpcore.model import InputError

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([\w.-]+)["']""")
_CODE_PAGES = "cp1250 cp1251 cp1253 cp1254 cp1255 cp1256 cp932 gb18030 cp949 big5"
_NOT_TEXT = "this is not a text file. Export it as CSV, GraphML or JSON."


def decode(data: bytes) -> tuple[str, str | None]:
    """The text with plain line ends, and the name of its code page if that was a guess."""
    text, guess = _decode(data)
    if "\0" in text:
        raise InputError(_NOT_TEXT)
    text = text.lstrip("\ufeff").removesuffix("\x1a")  # DOS tools end a file with Ctrl-Z.
    return re.sub(r"\r+\n?", "\n", text), guess


def _decode(data: bytes) -> tuple[str, str | None]:
    if wide := _wide_encoding(data):
        try:
            return data.decode(wide), None
        except UnicodeError:
            raise InputError(f"its {wide.upper()} text is damaged. Save it as UTF-8.") from None
    if b"\0" in data:
        raise InputError(_NOT_TEXT)
    declared = _DECLARED.match(data)
    for encoding in ["utf-8", *([declared[1].decode()] if declared else [])]:
        with suppress(UnicodeError, LookupError):
            return data.decode(encoding), None
    _refuse_damaged_utf8(data)
    guess = _code_page(data)
    return data.decode(guess, errors="replace"), guess


def _refuse_damaged_utf8(data: bytes) -> None:
    """Read as a code page, UTF-8 with a stray byte would have every other accent garbled."""
    text = data.decode(errors="replace")
    stray = text.count("\ufffd")
    sound = len(text) - len(text.encode("ascii", errors="ignore")) - stray
    if sound > 2 * stray:
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        raise InputError(f"line {line}: a character is not UTF-8 as the rest is. Type it again.")


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, mostly Latin text in UTF-16 has a zero in every other byte.
    even, odd = data[:400:2], data[1:400:2]
    for encoding, high, low in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        if high.count(0) > len(high) / 2 and low.count(0) <= len(low) / 20:
            return encoding
    return None


def _code_page(data: bytes) -> str:
    from charset_normalizer import from_bytes  # Slow to import, and seldom needed.

    # Statistics fail on a few accents among plain letters, which Western Windows explains best.
    runs = re.findall(rb"[\x80-\xff]+", data)
    if sum(map(len, runs)) < 1.5 * len(runs):
        return "cp1252"
    best = from_bytes(data, cp_isolation=["cp1252", *_CODE_PAGES.split()]).best()
    return best.encoding if best else "cp1252"
