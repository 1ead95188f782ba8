"""The columns of each entity. Import, export, template and grid all read these lists.

To give a new attribute of the model a column, add one `Column` to its entity. Put it last and in
an `optional_group`, so that the exports of scenarios that do not use it stay as they are. Make it
`on_request` if most scenarios do without it, so that their grids stay as they are too.
"""

from typing import NamedTuple

from trpcore.formats.network.titles import LINK_TITLES, NODE_TITLES, STATUS_TITLES
from trpcore.formats.parsing.table import NO_VALUE, PLACEHOLDERS
from trpcore.formats.tables.column_types import Column, Entity, Kind, Use
from trpcore.model import (
    CircleZone,
    Closure,
    Crew,
    Failure,
    Link,
    Node,
    Shift,
    VirtualLink,
    VirtualNetwork,
)


def _in_hours(words: str) -> list[str]:
    """Return each word as a title, bare and with each spelling of hours after it."""
    return [word + unit for word in words.split() for unit in ("hours", "h", "hrs", "hour", "")]


def _in_any_unit(words: str) -> list[str]:
    """Return each word as a title, bare and with each unit of time after it."""
    units = ["", "h", "hrs", "hours", "min", "mins", "minutes", "s", "sec", "seconds", "d", "days"]
    return [word + unit for word in words.split() for unit in units]


def _path_titles(words: str) -> list[str]:
    """Return each word as a title, with "path" and with "route" after it."""
    return [word + kind for word in words.split() for kind in ("path", "route")]


def _distance_titles(*units: str) -> list[str]:
    """Return the column titles that mean the distance to a fault, with each unit appended."""
    words = ["distance", "otdr", "otdrdistance", "faultdistance", "distancetofault", "dist"]
    words += [f"distancefrom{end}" for end in ("site", "a", "aend", "node", "start")]
    return [word + unit for word in words for unit in units]


DISTANCE_TITLES = {
    "km": [*_distance_titles("km"), "km"],
    "m": _distance_titles("m", "metres", "meters"),
    "miles": _distance_titles("mi", "miles"),
    "feet": _distance_titles("ft", "feet"),
    "": _distance_titles(""),
}
"""The titles of a cut's distance along its span, by the unit that each states."""

VN_TITLES = ["vn", "vnid", "vnname", "virtualnetwork", "virtualnetworkid"]
"""The titles that only a table of virtual links has. Other tables may name a customer too."""

TICKET_TITLES = [
    *("failureid", "failure", "ticket", "ticketid", "incident", "fault"),
    *(
        word + tail
        for word in ("ticket", "incident", "fault", "case", "workorder", "outage")
        for tail in ("id", "no", "number", "ref")
    ),
    *(
        "workorder",
        "issuekey",
        "chamado",
        "protocolo",
        "ocorrencia",
        "incidente",
        "incidencia",
        "averia",
    ),
    *("storung", "guasto", "storing", "zgłoszenie"),
]
"""The titles that only the id of a failure has."""

CREW_TITLES = [
    *("crewid", "crew", "team", "crewname", "teamname", "teamid", "technician", "gang"),
    *("equipe", "equipa", "cuadrilla", "brigada", "trupp", "kolonne", "squadra", "ploeg"),
]
"""The titles of a crew's id. A table of failures may name crews too."""

_SPAN_TITLES = [
    *("link", "linkid", "span", "spanid", "spans", "links", "fibre", "fiber", "cable", "cableid"),
    *("affectedspan", "affectedlink", "tramo", "trecho", "enlace", "troncon", "tratta"),
]
_MAINS_BACK_TITLES = [
    *_in_hours("mainsback powerback mainsrestored powerrestored mainsoutuntil poweroutuntil"),
    *("mainsbackat", "powerbackat", "mainseta", "powereta", "mainsetr", "poweretr"),
]
_SLA_TITLES = [
    *(title for title in _in_hours("sla restoration mttr") if "h" in title),  # Not the bare words.
    *("slamin", "slamins", "slaminutes", "sladays"),
]
_REPAIR_TITLES = [
    *_in_hours("repair repairtime duration"),
    *("hours", "hourstorepair"),
    *_in_any_unit(
        "repair repairtime duration repairduration repairestimate estimatedrepair estimate effort "
        "estimatedrepairtime estrepair estrepairtime estimatedduration estduration estimatedtime "
        "originalestimate "
        "timetorepair ttr duracion duracao duree durata dauer duur reparaturzeit reparaturdauer "
        "tiempodereparacion tempodereparo tempodereparacao tempsdereparation tempodiriparazione"
    ),
    *("estimatedhours", "esthours", "horas", "heures", "stunden"),
]


def _coordinates(help: str | None = None, *, last_in_grid: bool = False) -> list[Column]:
    """Return the columns x and y."""
    return [
        Column(
            axis,
            axis,
            Kind.COORDINATE,
            unit="km",
            help=help,
            aliases=[*NODE_TITLES[angle], *NODE_TITLES[axis]],
            plain=False,
            meaning=f"{angle} or {axis}",
            last_in_grid=last_in_grid,
        )
        for axis, angle in (("x", "longitude"), ("y", "latitude"))
    ]


def _ends(
    whose: str,
    *,
    headers: tuple[str, str] = ("from", "to"),
    use: Use = Use.ALL,
    within: str | None = None,
    required: bool = False,
) -> list[Column]:
    """Return the columns for a link's two ends. `whose` starts their names in messages."""
    ends = [("source", "From", "first"), ("target", "To", "other")]
    return [
        Column(
            field,
            title,
            help="A node's id or name",
            aliases=LINK_TITLES[field],
            use=use,
            plain=False,
            within=within,
            required=required,
            header=header,
            meaning=f"{whose} {which} end",
        )
        for (field, title, which), header in zip(ends, headers, strict=True)
    ]


def _ticket_time(field: str, words: str, *exact_titles: str) -> Column:
    """Return the column for when a ticket was opened or closed.

    Its titles are the `exact_titles`, and each of `words` in forms such as "openedat".
    """
    tails = ("", "at", "on", "date", "time")
    return Column(
        field,
        field.capitalize(),
        Kind.TIME,
        aliases=[
            *(word + tail for word in words.split() for tail in tails),
            *(f"date{word}" for word in words.split()),
            *exact_titles,
        ],
        use=Use.IMPORT,
        plain=False,
        signed=True,
        for_the_record=True,
        meaning=f"the time it was {field}",
    )


NODES = Entity(
    "node",
    {None: Node},
    [
        Column(
            "id",
            "Id",
            help="Whatever refers to the node follows a change of id",
            aliases=NODE_TITLES["id"],
            plain=False,
            meaning="the node's id",
        ),
        Column(
            "name",
            "Name",
            help="Shown in place of the id",
            aliases=NODE_TITLES["name"],
            plain=False,
            meaning="the node's name",
        ),
        *_coordinates(),
        Column(
            "schematic",
            "Schematic",
            Kind.YES_NO,
            use=Use.IMPORT | Use.EXPORT,
            plain=False,
            read_only=True,
        ),
        Column(
            "subscribers",
            "Subscribers",
            Kind.NUMBER,
            help="Served while a path leads to a gateway",
            aliases=NODE_TITLES["subscribers"],
            plain=False,
            optional_group="subscribers",
        ),
        Column(
            "gateway",
            "Gateway",
            Kind.YES_NO,
            help="Where the network meets the outside world",
            aliases=NODE_TITLES["gateway"],
            plain=False,
            optional_group="subscribers",
            meaning="the gateways (yes or no)",
        ),
        Column(
            "estimated",
            "Estimated",
            Kind.YES_NO,
            help="From the towns nearby",
            use=Use.IMPORT | Use.EXPORT | Use.GRID,
            plain=False,
            optional_group="subscribers",
            read_only=True,
        ),
        Column(
            "battery_hours",
            "Batteries",
            Kind.DURATION,
            unit="h",
            help="How long the site runs without mains",
            aliases=NODE_TITLES["battery_hours"],
            plain=False,
            optional_group="power",
            on_request=True,
            meaning="the hours that the batteries last",
        ),
        Column(  # An export has the power cuts among the failures.
            "mains_back",
            "Mains back",
            Kind.TIME,
            unit="h",
            help="Mains is out until then. Empty: it is on",
            aliases=_MAINS_BACK_TITLES,
            use=Use.IMPORT | Use.TEMPLATE | Use.GRID,
            plain=False,
            empty_words=NO_VALUE | {"–", "—", "on", "ok"},  # "TBC" must not pass for "on".
            optional_group="power",
            on_request=True,
            meaning="the time at which mains is back",
        ),
        Column(  # Beside a town, "State" and "Estado" are no status.
            "status", "Status", Kind.CATEGORY, aliases=["sitestatus"], use=Use.IMPORT, plain=False
        ),
    ],
)

LINKS = Entity(
    "link",
    {None: Link},
    [
        Column(
            "id",
            "Id",
            help="Whatever refers to the link follows a change of id",
            aliases=LINK_TITLES["id"],
            plain=False,
            meaning="the link's id",
        ),
        *_ends("the link's", headers=("source", "target"), required=True),
        Column(
            "length_km",
            "Length",
            Kind.NUMBER,
            unit="km",
            help="Empty: as long as it is drawn",
            aliases=[
                name for key, names in LINK_TITLES.items() if "length" in key for name in names
            ],
            plain=False,
            role="length",
        ),
        Column(
            "length_unit",
            "Length's unit",
            aliases=["lengthunit", "unit", "units", "uom", "unidad", "unite", "einheit"],
            use=Use.IMPORT,
            plain=False,
        ),
        Column(
            "capacity",
            "Capacity",
            Kind.RATE,
            help="In the unit of the virtual links' bandwidth",
            aliases=LINK_TITLES["capacity"],
            plain=False,
        ),
        Column(
            "route",
            "Route",
            aliases=["route", "wkt", "geometry", "geom", "thegeom", "routewkt"],
            use=Use.IMPORT | Use.EXPORT,
            plain=False,
            meaning="the route (WKT)",
        ),
        Column(
            "duct",
            "Duct",
            help="Links with the same duct are cut together",
            aliases=LINK_TITLES["duct"],
            plain=False,
            optional_group="ducts",
        ),
        Column(
            "status", "Status", Kind.CATEGORY, aliases=STATUS_TITLES, use=Use.IMPORT, plain=False
        ),
        Column("label", "Between", use=Use.GRID, plain=False, read_only=True, last_in_grid=True),
        Column(
            "temporary",
            "Bypass",
            Kind.YES_NO,
            help="It is not there until a crew builds it. That job is among the failures",
            plain=False,
            optional_group="bypasses",
            on_request=True,
            meaning="the possible bypasses (yes or no)",
        ),
        Column(
            "hardened",
            "Hardened",
            Kind.YES_NO,
            help="It is buried or protected, so that no zone or drawn disaster cuts it",
            plain=False,
            optional_group="hardening",
            on_request=True,
            meaning="the hardened links (yes or no)",
        ),
    ],
)

FAILURES = Entity(
    "failure",
    {None: Failure},
    [
        Column(
            "id",
            "Id",
            aliases=["id", *TICKET_TITLES, "number", "reference", "ref"],
            plain=False,
        ),
        Column("label", "Where", use=Use.GRID, plain=False, read_only=True),
        Column(
            "link",
            "Link",
            help="The id of the link that is cut, or of a duct",
            aliases=_SPAN_TITLES,
            plain=False,
            meaning="the link or span",
        ),
        Column(
            "duct",
            "Duct",
            aliases=LINK_TITLES["duct"],
            use=Use.IMPORT,
            plain=False,
            empty_words=NO_VALUE | PLACEHOLDERS,
        ),
        *_ends("the", use=Use.IMPORT | Use.TEMPLATE),
        Column(
            "node",
            "Node",
            help="The id or name of the node that has failed",
            aliases=["node", "nodeid", "nodename", "site"],
            plain=False,
        ),
        *_coordinates("Of the cut. Empty: mid-link", last_in_grid=True),
        Column(
            "repair_hours",
            "Repair",
            Kind.DURATION,
            unit="h",
            aliases=_REPAIR_TITLES,
            longest_hours=168,
            empty_words=NO_VALUE | PLACEHOLDERS | {"unknown", "tba", "pending"},
            meaning="the repair time",
        ),
        Column(
            "distance",
            "Along the fibre",
            Kind.DISTANCE,
            help="As in 3.2 km from Bonn. Also m, mi and ft",
            aliases=[title for titles in DISTANCE_TITLES.values() for title in titles],
            use=Use.IMPORT | Use.TEMPLATE | Use.GRID,
            plain=False,
            header="distance_km",
            meaning="the distance along the span",
        ),
        Column(
            "unit",
            "Distance's unit",
            aliases=["unit", "units", "distanceunit"],
            use=Use.IMPORT,
            plain=False,
        ),
        Column(
            "measured_from",
            "Measured from",
            aliases=[
                *(
                    word + tail
                    for word in ("measured", "tested", "otdr", "distance")
                    for tail in ("from", "fromsite", "end")
                ),
                "fromend",
                "testsite",
            ],
            use=Use.IMPORT,
            plain=False,
            meaning="the end that it is measured from",
        ),
        Column(
            "requires",
            "Skills",
            Kind.NAMES,
            help="What a crew needs for this repair, with commas between",
            aliases=["requires", "skills", "skill", "requiredskills"],
            plain=False,
            meaning="the skills needed",
        ),
        Column(
            "crew",
            "Crew",
            help="The only crew that may repair it. Empty: any",
            aliases=["crew", "crewid", "team"],
            plain=False,
        ),
        Column(
            "accessible_from_hours",
            "Site opens at",
            Kind.TIME,
            unit="h",
            help="No work before then",
            aliases=_in_hours("accessiblefrom accessible siteopens opens opening accessfrom"),
            meaning="the time at which the site opens",
        ),
        Column(
            "also_cuts",
            "Also cuts",
            Kind.NAMES,
            help="Further links that this one repair mends",
            plain=False,
            optional_group="ducts",
            meaning="the further links that it cuts",
        ),
        Column(
            "status",
            "Status",
            Kind.CATEGORY,
            aliases=STATUS_TITLES,
            use=Use.IMPORT,
            plain=False,
            meaning="the status (open or closed)",
        ),
        Column(
            "zone",
            "Zone",
            help="Empty if it was entered by hand",
            use=Use.GRID,
            plain=False,
            read_only=True,
            last_in_grid=True,
        ),
        Column(
            "after",
            "After",
            Kind.NAMES,
            help="The jobs that must end before this one begins, such as a dig",
            aliases=["after", "afterticket", "dependson", "waitsfor", "blockedby", "predecessors"],
            plain=False,
            optional_group="order",
            beside="also_cuts",
            on_request=True,
            meaning="the jobs that come before it",
        ),
        Column(
            "from_hours",
            "Fails at",
            Kind.TIME,
            unit="h",
            help="When it goes down, as when the batteries are flat. Empty: it is down now",
            optional_group="power",
            on_request=True,
            meaning="the time at which it fails",
        ),
        Column(
            "until_hours",
            "Ends by itself",
            Kind.TIME,
            unit="h",
            help="As when mains is back. A plan may then leave the job out",
            aliases=_MAINS_BACK_TITLES,
            optional_group="power",
            on_request=True,
            meaning="the time at which it ends by itself",
        ),
        Column(
            "uses",
            "Uses",
            Kind.SUPPLIES,
            help="What the job takes from what its crew carries, as in generator: 1",
            optional_group="power",
            on_request=True,
            meaning="the supplies that it uses",
        ),
        Column(
            "place",
            "Place",
            aliases=["place", "placename", "location", "locality"],
            help="What people call the spot",
            optional_group="places",
            on_request=True,
            meaning="the place's name",
        ),
        Column(
            "note",
            "Note",
            help="For the crew",
            aliases=["note", "notes", "comment", "comments", "remark", "remarks"],
            optional_group="notes",
            on_request=True,
        ),
        Column(
            "repair_assumed",
            "Assumed",
            Kind.YES_NO,
            help="The ticket gave no repair time, so this is the usual one. Type an estimate",
            use=Use.IMPORT | Use.EXPORT | Use.GRID,
            plain=False,
            optional_group="assumed hours",
            beside="distance",
            read_only=True,
        ),
        _ticket_time(
            "opened", "opened created reported raised logged", "datadeabertura", "apertura"
        ),
        _ticket_time("closed", "closed resolved cleared completed", "encerramento", "cierre"),
    ],
)

CREWS = Entity(
    "crew",
    {None: Crew, "shift": Shift},
    [
        Column("id", "Id", aliases=["id", *CREW_TITLES, "name"], plain=False),
        Column(
            "depot",
            "Depot",
            help="The id or name of the node where it starts",
            aliases=["depot", "depotnode", "depotid", "base", "homebase", "homedepot", "basedat"],
            plain=False,
            required=True,
        ),
        Column(
            "mode",
            "Travels by",
            help="truck, helicopter, on foot, or a mode of your own",
            aliases=["mode", "transport", "transportmode", "vehicle"],
            plain=False,
            meaning="the mode of transport",
        ),
        Column(
            "speed_kmh",
            "Speed",
            Kind.NUMBER,
            unit="km/h",
            aliases=["speedkmh", "speedkph", "speed"],
            use=Use.FILES,
            plain=False,
            above_zero=True,
            meaning="the speed in km/h",
        ),
        Column(
            "detour",
            "Detour",
            Kind.NUMBER,
            aliases=["detour", "detourfactor"],
            use=Use.FILES,
            plain=False,
            above_zero=True,
        ),
        Column(
            "available_from_hours",
            "Starts at",
            Kind.TIME,
            unit="h",
            help="For a crew that comes late",
            aliases=_in_hours("availablefrom available"),
            meaning="the time at which it starts",
        ),
        Column(
            "skills",
            "Skills",
            Kind.NAMES,
            help="With commas between",
            aliases=["skills", "skill"],
            plain=False,
        ),
        Column(
            "work_hours",
            "Works",
            Kind.DURATION,
            unit="h",
            help="The length of a shift. Empty: no rests",
            aliases=_in_hours("work works shiftwork shift"),
            longest_hours=72,
            within="shift",
            above_zero=True,
            meaning="the hours of a shift",
        ),
        Column(
            "rest_hours",
            "Rests",
            Kind.DURATION,
            unit="h",
            help="The rest between two shifts",
            aliases=_in_hours("rest shiftrest"),
            longest_hours=72,
            within="shift",
            meaning="the hours of rest",
        ),
        Column(
            "first",
            "First jobs",
            Kind.NAMES,
            help="Failures that it must do first, in order, as in P3, P1",
            aliases=["first", "firstjobs", "startswith"],
            plain=False,
        ),
        Column(
            "daily_shift",
            "Shift",
            Kind.SHIFT,
            help="Every day, as in 07:00-19:00 or 22:00-06:00. Empty: no rests",
            aliases=["shifttimes", "workinghours"],
            plain=False,
            dispensable=True,  # It may be a shift's name, such as "Day".
            optional_group="daily shifts",
            beside="work_hours",
            on_request=True,
            meaning="the shift, as in 07:00-19:00",
        ),
        Column(
            "start_hours",
            "A shift begins",
            Kind.TIME,
            unit="h",
            help="Shifts repeat before and after it. Empty: when the crew starts",
            aliases=["shiftstart", "shiftstarts", "shiftbegins", "shiftfrom"],
            within="shift",
            signed=True,
            optional_group="shift starts",
            on_request=True,
            header="shift_start_hours",
            meaning="the start of a shift",
        ),
        Column(
            "shift_end",
            "Shift end",
            Kind.TIME_OF_DAY,
            aliases=["shiftend", "shiftends", "shiftfinish", "shiftto", "shiftuntil"],
            use=Use.IMPORT,
            plain=False,
            meaning="the end of a shift",
        ),
        Column(
            "generators",
            "Generators",
            Kind.NUMBER,
            help="How many it carries. Each keeps one site going until mains is back",
            aliases=["generators", "generator", "gensets"],
            plain=False,
            optional_group="generators",
            beside="work_hours",
            on_request=True,
            meaning="the number of generators",
        ),
        Column(
            "carries",
            "Also carries",
            Kind.SUPPLIES,
            help="Other things that jobs use up, as in microwave kit: 1",
            plain=False,
            optional_group="supplies",
            on_request=True,
            meaning="the other supplies",
        ),
        Column(
            "overtime_hours",
            "Overtime",
            Kind.DURATION,
            unit="h",
            help="How long it stays on after a shift, to finish a repair",
            aliases=_in_any_unit("overtime maxovertime") + _in_hours("overtime maxovertime"),
            longest_hours=24,
            within="shift",
            optional_group="overtime",
            on_request=True,
            beside="first",
            meaning="the hours of overtime",
        ),
        Column(
            "status",
            "Availability",
            Kind.CATEGORY,
            aliases=[
                *("availability", "onduty", "dutystatus", "crewstatus"),
                *("disponible", "disponivel", "verfugbar", "disponibile", "beschikbaar"),
                *STATUS_TITLES,
            ],
            use=Use.IMPORT,
            plain=False,
        ),
    ],
)


class LinkOfVn(NamedTuple):
    """What one row of `VIRTUAL_LINKS` shows. A VN of one node has no link."""

    network: VirtualNetwork
    link: VirtualLink | None


VIRTUAL_LINKS = Entity(
    "virtual link",
    {"network": VirtualNetwork, "link": VirtualLink},
    [
        Column(
            "vn",
            "VN",
            help="Rows with one name are one VN. Two with the same ends protect each other",
            aliases=[
                *VN_TITLES,
                *("service", "serviceid", "customer", "customername", "client"),
                *("circuit", "circuitid", "cid", "cliente", "kunde", "klant"),
            ],
            plain=False,
            within="network",
            required=True,
            meaning="the customer or VN",
        ),
        *_ends("the", within="link", required=True),
        Column(
            "path",
            "Path",
            Kind.NAMES,
            help="Link ids or nodes in order, with commas between. Empty: the shortest",
            aliases=["path", "links", "linkids", "route", *_path_titles("working primary main")],
            plain=False,
            within="link",
            empty_words=PLACEHOLDERS,  # A link may be called "NA".
            meaning="the spans that it runs over",
        ),
        Column(
            "priority",
            "Priority",
            Kind.PRIORITY,
            help="Of the whole VN",
            aliases=[
                *("priority", "prio", "prioridad", "prioridade", "priorite", "prioritat"),
                *("priorita", "prioriteit", "restorationpriority", "criticality", "importance"),
            ],
            plain=False,
            within="network",
        ),
        Column(
            "tier",
            "Tier",
            Kind.CATEGORY,
            aliases=["tier", "servicetier", "servicelevel", "class", "slaclass", "slatier", "rank"],
            use=Use.IMPORT,
            plain=False,
            within="network",
            meaning="its class of service",
        ),
        Column(
            "bandwidth",
            "Bandwidth",
            Kind.RATE,
            help="In the unit of the links' capacity",
            aliases=["bandwidth", "bandwidthgbps", "gbps", "bw"],
            plain=False,
            within="link",
        ),
        Column(
            "protection",
            "Protection",
            Kind.CATEGORY,
            aliases=["protection", "protected", "protectiontype", "resilience"],
            use=Use.IMPORT,
            plain=False,
            within="link",
            empty_words=(),  # A doubt about protection, such as "TBC", gets a warning.
        ),
        Column(
            "protection_path",
            "Protection path",
            Kind.NAMES,
            aliases=_path_titles("protection protect backup secondary standby"),
            use=Use.IMPORT | Use.TEMPLATE,
            plain=False,
            within="link",
        ),
        Column(
            "due_hours",
            "SLA",
            Kind.TIME,
            unit="h",
            help="When the whole VN must be back. Plans heed it only if it has a penalty",
            aliases=[*_in_hours("due promised restoreby"), *_SLA_TITLES],
            length_titles=[*_SLA_TITLES, "sla"],
            plain=False,
            within="network",
            dispensable=True,
            optional_group="SLAs",
            meaning="the SLA in hours",
        ),
        Column(
            "late_cost",
            "Penalty an hour",
            Kind.MONEY,
            help="What each hour past the SLA costs, for the whole VN",
            pattern=r"(sla)?(penalty|latecost|servicecredit)([a-z]{3})?(per|an)?(hour|hr|h)([a-z]{3})?"
            r"|hourlypenalty([a-z]{3})?",
            within="network",
            optional_group="penalties",
            on_request=True,
            meaning="the penalty for each hour past the SLA",
        ),
        Column(
            "status",
            "Status",
            Kind.CATEGORY,
            aliases=[*STATUS_TITLES, "circuitstatus", "servicestatus"],
            use=Use.IMPORT,
            plain=False,
            within="link",
        ),
    ],
)

CLOSURES = Entity(
    "closed road",
    {None: Closure},
    [
        Column(
            "link",
            "Along link",
            help="The id of the link that the road runs beside",
            aliases=_SPAN_TITLES,
            plain=False,
            meaning="the span beside the road",
        ),
        Column("label", "Between", use=Use.GRID, plain=False, read_only=True),
        *_ends("the span's", use=Use.IMPORT | Use.TEMPLATE),
        Column(
            "zone",
            "In zone",
            help="All roads in this zone",
            plain=False,
            optional_group="zones",
            meaning="the zone whose roads are closed",
        ),
        Column(
            "road",
            "Road of the map",
            Kind.NUMBER,
            help="Its number in the road map, counted from 0",
            use=Use.IMPORT | Use.EXPORT | Use.GRID,
            plain=False,
            optional_group="roads",
            on_request=True,
            header="map_road",
            meaning="the road's number in the map",
        ),
        Column(
            "until_hours",
            "Closed until",
            Kind.TIME,
            unit="h",
            help="Empty: for good",
            aliases=_in_hours("roadcloseduntil closeduntil roadopens roadreopens reopens"),
            plain=False,
            empty_words=NO_VALUE | PLACEHOLDERS | {"unknown", "indefinitely", "further notice"},
            header="closed_until_hours",
            meaning="the time at which the road opens",
        ),
        Column(
            "mode",
            "Closed to",
            help="A mode of transport. Empty: all that go by road",
            plain=False,
            meaning="the mode that it is closed to",
        ),
    ],
)

ZONES = Entity(
    "zone",
    {None: CircleZone},
    [
        Column("id", "Id", use=Use.GRID),
        Column("x", "x", Kind.COORDINATE, "km", "A circle's centre", use=Use.GRID),
        Column("y", "y", Kind.COORDINATE, "km", "A circle's centre", use=Use.GRID),
        Column("radius_km", "Radius", Kind.NUMBER, "km", use=Use.GRID),
        Column(
            "points",
            "Corners",
            help="A polygon's, east first, as in 7 50, 8 50.5, 7 51",
            use=Use.GRID,
            plain=False,
        ),
        Column("hazard", "Hazard map", use=Use.GRID, plain=False, read_only=True),
        Column(
            "mains_out_until_hours",
            "Mains back",
            Kind.TIME,
            unit="h",
            help="Mains is out in the zone until then. Empty: it stays on",
            use=Use.GRID,
            optional_group="power",
            on_request=True,
        ),
    ],
)
"""Zones come from maps and go into scenario files, so their only table is the grid."""
