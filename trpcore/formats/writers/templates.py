"""Tables to fill in. Together they make one small scenario."""

import csv
import io
from collections.abc import Mapping

from trpcore.edit.names import Cells
from trpcore.formats.tables.column_lists import (
    CLOSURES,
    CREWS,
    FAILURES,
    LINKS,
    NODES,
    VIRTUAL_LINKS,
)
from trpcore.formats.tables.column_types import Entity, Use


def _template(entity: Entity, *examples: Cells) -> bytes:
    """Return a CSV file of the table's header and the example rows, which may omit any column."""
    columns = entity.used_in(Use.TEMPLATE)
    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerow(c.file_title(on_globe=True) for c in columns)
    csv.DictWriter(out, [c.field for c in columns], lineterminator="\n").writerows(examples)
    return out.getvalue().encode("utf-8-sig")


TEMPLATES: Mapping[str, bytes] = {
    "nodes": _template(
        NODES,
        {"id": "BER", "name": "Berlin", "x": "13.40", "y": 52.52},
        {"id": "HAM", "name": "Hamburg", "x": 9.99, "y": 53.55},
        {"id": "FRA", "name": "Frankfurt", "x": 8.68, "y": 50.11},
        {"id": "MUC", "name": "Munich", "x": 11.58, "y": 48.14},
    ),
    "links": _template(
        LINKS,
        {"id": "L1", "source": "BER", "target": "HAM", "length_km": 290, "capacity": 400},
        {"id": "L2", "source": "HAM", "target": "FRA", "length_km": 495, "capacity": 400},
        {"id": "L3", "source": "FRA", "target": "MUC", "length_km": 390},
        {"id": "L4", "source": "MUC", "target": "BER"},
    ),
    "vns": _template(
        VIRTUAL_LINKS,
        {
            "vn": "hospitals",
            "source": "BER",
            "target": "FRA",
            "path": "L1, L2",
            "priority": 3,
            "bandwidth": 10,
        },
        {"vn": "hospitals", "source": "FRA", "target": "MUC", "priority": 3, "bandwidth": 10},
        {"vn": "bank", "source": "Hamburg", "target": "Munich"},
    ),
    "failures": _template(
        FAILURES,
        {
            "id": "F1",
            "link": "L1",
            "x": 11.7,
            "y": 53.03,
            "repair_hours": 6,
            "requires": "splicing",
        },
        {
            "id": "F2",
            "source": "Frankfurt",
            "target": "Munich",
            "distance": 32.5,
            "repair_hours": 4.5,
            "accessible_from_hours": 12,
        },
        {"id": "F3", "node": "HAM", "repair_hours": 8},
    ),
    "crews": _template(
        CREWS,
        {
            "id": "crew-1",
            "depot": "BER",
            "mode": "truck",
            "available_from_hours": 0,
            "skills": "splicing, power",
            "work_hours": 12,
            "rest_hours": 8,
        },
        {
            "id": "crew-2",
            "depot": "Munich",
            "mode": "helicopter",
            "speed_kmh": 200,
            "detour": 1,
            "available_from_hours": 2,
            "skills": "splicing",
        },
    ),
    "closures": _template(
        CLOSURES,
        {"link": "L1", "until_hours": 6},
        {"source": "Frankfurt", "target": "Munich", "until_hours": 12},
    ),
}
