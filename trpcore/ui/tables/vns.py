"""The table of virtual networks, with one row for each virtual link."""

from collections import defaultdict
from collections.abc import Container, Sequence

from trpcore.edit import Edit, set_vns
from trpcore.edit.names import Cells, split
from trpcore.formats.services.fitting import virtual_link, virtual_network
from trpcore.formats.services.links import ServiceLink
from trpcore.formats.services.routes import RouteFinder
from trpcore.formats.tables.column_lists import VIRTUAL_LINKS, LinkOfVn
from trpcore.model import InputError, Scenario, VirtualLink, VirtualNetwork
from trpcore.ui.tables.rows import EditedRow, TableSpec, filled, grid_row


def _read_virtual_links(scenario: Scenario) -> list[Cells]:
    """Return the grid's row for each virtual link of each VN."""
    return [
        grid_row(VIRTUAL_LINKS, LinkOfVn(vn, link)) | {"vn": vn.id}
        for vn in scenario.virtual_networks
        for link in vn.links
    ]


def _write_virtual_links(scenario: Scenario, rows: Sequence[EditedRow]) -> Edit:
    """Return the edit that replaces the VNs with the grid's rows. VNs without links are kept."""
    known = {vn.id: vn for vn in scenario.virtual_networks}
    renamed = _new_names(rows, known)
    known = {renamed.get(name, name): vn for name, vn in known.items()}
    groups: dict[str, list[EditedRow]] = defaultdict(list)
    for row in rows:
        typed: str = row.cells["vn"]
        groups[renamed.get(typed, typed)].append(row)
    finder = RouteFinder(scenario.network)
    vns = [_vn(finder, name, group, known.get(name)) for name, group in groups.items()]
    # A VN of one node has no link, and so no row by which it could have been deleted.
    vns += [vn for name, vn in known.items() if not vn.links and name not in groups]
    changed, notes = set_vns(scenario, vns)
    renamings = [f'The VN "{old}" is now "{new}".' for old, new in renamed.items()]
    return Edit(changed, (*renamings, *notes))


def _new_names(rows: Sequence[EditedRow], known: Container[str]) -> dict[str, str]:
    """Map each renamed VN's old name to its new one. `known` has the existing VNs' names.

    This raises `InputError` if two VNs would share a name, or one VN would get two.
    """
    renamed: dict[str, str] = {}
    for row in rows:
        if not row.before or not row.changed("vn"):
            continue
        old, new = row.before["vn"], row.cells["vn"]
        if new in known:
            raise InputError(
                f'another VN is called "{new}". Give "{old}" a name of its own, or add a new row '
                f'to give "{new}" one more virtual link.'
            )
        if any(name == new and other != old for other, name in renamed.items()):
            raise InputError(f'two VNs would be called "{new}". Give each a name of its own.')
        if renamed.setdefault(old, new) != new:
            raise InputError(f'the rows of "{old}" were given different names. Give them one.')
    return renamed


def _vn(
    finder: RouteFinder, name: str, rows: Sequence[EditedRow], old: VirtualNetwork | None
) -> VirtualNetwork:
    """Return the VN of these rows. A field of the whole VN may be typed on any of them."""
    columns = [c for c in VIRTUAL_LINKS.grid_columns if c.within == "network" and c.field != "vn"]
    typed: dict[str, object] = {}
    for row in reversed(rows):  # Where rows disagree, the first wins.
        changed = {c.field: row.cells[c.field] for c in columns if row.changed(c.field)}
        if changed.get("priority") is None:  # A VN cannot be without one.
            changed.pop("priority", None)
        typed |= changed | VIRTUAL_LINKS.fields(changed, within="network")
    return virtual_network(name, [_link(finder, name, row) for row in rows], typed, old)


def _link(finder: RouteFinder, name: str, row: EditedRow) -> VirtualLink:
    """Return a row's virtual link. If only its ends were changed, it is given a new path."""
    cells, moved = row.cells, row.changed("source", "target")
    path = () if moved and not row.changed("path") else split(cells["path"])
    place = f'virtual network "{name}"'
    service = ServiceLink(
        place,
        name,
        cells["source"],
        cells["target"],
        path,
        bandwidth=cells["bandwidth"],
        link_fields=VIRTUAL_LINKS.fields(cells, within="link"),
    )
    route = finder.route(service)
    if route is None:
        raise InputError(finder.problems)
    if route.blocked:
        ends = f"from {service.source} to {service.target}"
        raise InputError(f"{place}: no path leads {ends}. Add links that join them.")
    if moved and route.source == route.at:
        raise InputError(f'{place}: both ends of a virtual link are "{route.at}". Change one.')
    return virtual_link(service, route)


VNS = TableSpec(
    VIRTUAL_LINKS,
    _read_virtual_links,
    _write_virtual_links,
    filled("vn", "source", "target"),
    "VN, From and To",
    # A virtual link has no id. It is known by as much of its VN, ends and path as is unchanged.
    identities=[
        ("vn", "source", "target", "path"),
        ("vn", "source", "target"),
        ("vn", "source"),
        ("vn", "target"),
    ],
    naming='the {noun} {source} – {target} of "{vn}"',
    more="More: penalties",
)
