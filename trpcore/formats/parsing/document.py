"""A file as readers see it, which is decoded and parsed once, on first use."""

import json
import re
from collections import Counter
from contextlib import suppress
from functools import cached_property
from typing import Any
from xml.etree.ElementTree import Element, ParseError
from xml.parsers.expat import ErrorString

from defusedxml import DefusedXmlException, ElementTree

from trpcore.formats.parsing.archive import is_zip, unpack
from trpcore.formats.parsing.encoding import ENCODINGS, UNICODE, decode, likely_encoding
from trpcore.formats.parsing.files import MAX_FILE_BYTES, MAX_NESTING, TOO_DEEP, File, UploadedFile
from trpcore.formats.parsing.gis.features import Feature, off_the_globe
from trpcore.formats.parsing.gis.geojson import geojson_features, is_geojson
from trpcore.formats.parsing.gis.geopackage import SQLITE_MARK, geopackage_features
from trpcore.formats.parsing.gis.kml import kml_features
from trpcore.formats.parsing.gis.shapefile import shapefile_features
from trpcore.formats.parsing.group_titles import with_one_header_row
from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.parsing.table import Table, parse_table
from trpcore.formats.parsing.workbook import OLD_EXCEL_MARK, WORKBOOK_MEMBERS, read_sheets
from trpcore.model import InputError

# JSON under a comment or a code fence is still meant as JSON, and is told of the line at fault.
_JSON_START = re.compile(r'\s*+((//|/\*|#|```).*\n\s*+)*+(\{|\[\s*([\[\]{"\d-]|$))')
_EMPTY = "the file is empty. Save or export it again."


class Document:
    """A file that offers its content as `json`, `xml`, `features` or `tables`.

    Each is None or empty if the file has another syntax. If the file has the syntax but breaks it,
    an `InputError` names the line.
    """

    def __init__(self, file: File, guesses: Guesses | None = None) -> None:
        self._guesses = guesses or Guesses()
        self.name = file.name
        self.data = file.data
        self._known_encoding = file.encoding
        self._sheets = file.sheets
        self._is_upload = isinstance(file, UploadedFile)
        self.warnings: list[str] = []
        if len(file.data) > MAX_FILE_BYTES:
            megabytes = MAX_FILE_BYTES // 2**20
            raise self.error(f"it is larger than {megabytes} MB. Export only the part you need.")

    def error(self, problem: str) -> InputError:
        """Return an error about this file.

        It mentions a guessed encoding, which may be the cause.
        """
        return InputError(" ".join([problem, *self.warnings]), self.name)

    def contents(self) -> list["Document"]:
        """Return the files of a zip that merely wraps them, or else this document alone."""
        if not self._members or self._is_workbook or self.features is not None:
            return [self]
        return list(map(self._inner, self._members))

    def maps_left_packed(self) -> list[str]:
        """Return the names of an archive's maps and tables that `features` does not read.

        It reads only the shapefiles or, if there are none, the KML files.
        """
        names = [member.name for member in self._members]
        has_shapefile = any(name.casefold().endswith(".shp") for name in names)
        endings = (".geojson", ".gpkg", ".kmz", ".csv", ".xlsx")
        unread = (*endings, ".kml") if has_shapefile else endings
        return [name for name in names if name.casefold().endswith(unread)]

    @cached_property
    def text(self) -> str:
        """The decoded text, which is empty for an archive, a workbook or a database."""
        if is_zip(self.data) or self._is_workbook or self.data.startswith(SQLITE_MARK):
            return ""
        try:
            text = self._decoded()
        except InputError as error:
            raise error.in_file(self.name) from None
        if not text.strip():
            raise self.error(_EMPTY)
        return text

    @cached_property
    def json(self) -> Any:
        """The parsed JSON, or None if the text does not begin as JSON. Bad JSON is refused."""
        if not _JSON_START.match(self.text):
            return None
        try:
            value = json.loads(self.text, object_pairs_hook=self._object)
        except json.JSONDecodeError as error:
            raise self.error(
                f"line {error.lineno}, column {error.colno}: not valid JSON ({error.msg}). "
                "Look there for a missing or extra comma, quote or bracket."
            ) from None
        except RecursionError:
            raise self.error(TOO_DEEP) from None
        except ValueError:
            raise self.error("a number in it has thousands of digits. Shorten it.") from None
        self._check_json(value)
        return value

    @cached_property
    def xml(self) -> Element | None:
        """The root element, with namespaces taken off all tags."""
        markup = self.text.lstrip()
        if not markup.startswith("<"):
            return None
        try:
            root: Element = ElementTree.fromstring(_with_prefixes_declared(markup))
        except DefusedXmlException:
            raise self.error("it declares XML entities. Export it without a DOCTYPE.") from None
        except ParseError as error:
            line = error.position[0] + self.text.count("\n", 0, len(self.text) - len(markup))
            raise self.error(
                f"line {line}: not valid XML ({ErrorString(error.code)}). "
                "Mend it there, or export the file again."
            ) from None
        level = [root]
        for _ in range(MAX_NESTING):
            for element in level:
                element.tag = element.tag.rpartition("}")[2]
            level = [child for element in level for child in element]
        if level:
            raise self.error(TOO_DEEP)
        return root

    @cached_property
    def tables(self) -> tuple[Table, ...]:
        """A workbook's sheets, or the one table of a text file."""
        if self._is_workbook:
            sheets = read_sheets(File(self.name, self.data))
            wanted = (each for each in sheets if not self._sheets or each.sheet in self._sheets)
            return tuple(map(with_one_header_row, wanted))
        if not self.text or self.json is not None or self.xml is not None:
            return ()
        return (with_one_header_row(parse_table(self.name, self.text, limited=self._is_upload)),)

    @cached_property
    def features(self) -> list[Feature] | None:
        """The shapes of a GeoJSON, KML, KMZ or GeoPackage file, or of zipped shapefiles."""
        try:
            features = self._features()
            ours = self.json.get("trp") if is_geojson(self.json) else None
            on_plane = isinstance(ours, dict) and ours.get("coordinates") == "plane"
            in_km = on_plane and "km_per_degree" not in (ours or ())  # An older export.
            if not in_km and (problems := off_the_globe(features or ())):
                raise InputError(problems)
        except InputError as error:
            raise error.in_file(self.name) from None
        return features

    def _features(self) -> list[Feature] | None:
        """Return the shapes, not yet checked to be on the globe, or None for other formats."""
        if self.data.startswith(SQLITE_MARK):
            return geopackage_features(self.data)
        if is_geojson(self.json):
            return geojson_features(self.json)
        if self.xml is not None and self.xml.tag in ("kml", "Document", "Folder"):
            return kml_features(self.xml)
        if any(member.name.casefold().endswith(".shp") for member in self._members):
            return shapefile_features(self._members, self._confirm_encoding)
        inner = [self._inner(each) for each in self._members if each.name.lower().endswith(".kml")]
        features = [f for each in inner if each.xml is not None for f in kml_features(each.xml)]
        self.warnings += (warning for each in inner for warning in each.warnings)
        return features if inner else None

    def _inner(self, member: File) -> "Document":
        """Return a member of this archive as a document that is named after both."""
        kind = UploadedFile if self._is_upload else File
        return Document(kind(f"{self.name}, {member.name}", member.data), self._guesses)

    def _decoded(self) -> str:
        """Return the decoded text.

        The encoding is offered as a guess for the user to correct, unless the file is valid
        Unicode.
        """
        guess = self._known_encoding or likely_encoding(self.data)
        if guess in UNICODE and not self._guesses.is_corrected_for_file("encoding"):
            with suppress(InputError):
                return decode(self.data, guess)
        return decode(self.data, self._confirm_encoding(guess))

    def _confirm_encoding(self, guess: str) -> str:
        """Return the user's encoding, or else the guess, and warn if it is not Unicode."""
        encoding = self._guesses.choice("encoding", "The text is in", guess, ENCODINGS)
        warning = (
            f"{self.name} is not UTF-8 and was read as {ENCODINGS[encoding]}. "
            'If names look wrong, correct the guess "encoding".'
        )
        if encoding not in UNICODE and warning not in self.warnings:
            self.warnings.append(warning)
        return encoding

    @cached_property
    def _members(self) -> list[File]:
        """The files in this zip archive, or none if it is no archive."""
        return unpack(File(self.name, self.data)) if is_zip(self.data) else []

    @cached_property
    def _is_workbook(self) -> bool:
        names = {member.name for member in self._members}
        return self.data.startswith(OLD_EXCEL_MARK) or not names.isdisjoint(WORKBOOK_MEMBERS)

    def _object(self, pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        """Return a JSON object's pairs as a dict, and refuse a key that is repeated."""
        entries = dict(pairs)
        if len(entries) < len(pairs):
            key = Counter(key for key, _ in pairs).most_common(1)[0][0]
            place = f'entry "{entries["id"]}": ' if "id" in entries else ""
            raise self.error(f'{place}the key "{key}" stands twice in one object. Keep one.')
        return entries

    def _check_json(self, value: Any) -> None:
        """Raise `InputError` if the JSON nests too deeply, or has half of a surrogate pair."""
        level = [value]
        for _ in range(MAX_NESTING):
            inside = (each.values() if isinstance(each, dict) else each for each in level)
            level = [item for items in inside for item in items if isinstance(item, dict | list)]
        if level:
            raise self.error(TOO_DEEP)
        if re.search(r"\\u[dD][89a-fA-F]", self.text):
            try:
                json.dumps(value, ensure_ascii=False).encode()
            except UnicodeEncodeError as error:
                half = f"\\u{ord(error.object[error.start]):x}"
                raise self.error(f"{half} is only half of a character. Remove it.") from None


def _with_prefixes_declared(markup: str) -> str:
    """Return KML with its usual prefixes declared, which some GIS tools fail to do."""
    if not (root := re.search(r"<kml[\s>][^<]*", markup[:2000])):
        return markup
    missing = (prefix for prefix in ("xsi", "gx", "atom") if f"xmlns:{prefix}" not in root[0])
    declared = "".join(f' xmlns:{prefix}="{prefix}"' for prefix in missing)
    return f"{markup[: root.start()]}<kml{declared}{markup[root.start() + len('<kml') :]}"
