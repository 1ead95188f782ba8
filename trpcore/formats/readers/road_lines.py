"""Roads as lines with OpenStreetMap's tags, in GeoJSON, KML, a GeoPackage or a shapefile."""

from collections.abc import Sequence
from itertools import compress

from trpcore.formats.parsing.document import Document
from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.reading import Reader, Reading
from trpcore.formats.travel.roads import RoadDraft
from trpcore.formats.travel.tags import has_road_tags, is_known_road, road_class, tags_of
from trpcore.model.words import count


def _recognises(document: Document) -> bool:
    """Return whether any line is a known kind of road, or most lines have road tags."""
    lines = [feature for feature in document.features or () if feature.lines]
    tagged = 0
    for tags in (tags_of(feature.properties) for feature in lines):
        if is_known_road(tags):  # In an export of everything, roads may be the fewest.
            return True
        tagged += has_road_tags(tags)
    return 2 * tagged > len(lines)


def _read(documents: Sequence[Document], guesses: Guesses) -> Reading:
    """Read the passable lines of a GIS file as a road map, joined where they share a point."""
    draft, features = RoadDraft(), documents[0].features or []
    drawn = [(each.lines, tags_of(each.properties)) for each in features if each.lines]
    if others := len(features) - len(drawn):
        draft.warnings.append(f"Left out {count(others, 'feature')} with no line.")
    tagged = [tags for _, tags in drawn]
    passable = draft.passable(tagged, guesses, classed=any(map(road_class, tagged)))
    for lines, tags in compress(drawn, passable):
        for line in (line for line in lines if len(line) > 1):
            draft.add(line, [tuple(point) for point in line.round(6).tolist()], tags)
    return draft.reading("road-lines", draft.junctions(), guesses)


READER = Reader("roads", "roads in GeoJSON", _recognises, _read, rank=-5)
