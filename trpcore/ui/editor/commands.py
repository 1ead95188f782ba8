"""What the editor's messages do to the scenario.

A gesture is made on the scenario that its tab shows, and is applied to the latest saved one. It
keeps its meaning if another tab has changed something in between.
"""

from collections.abc import Callable, Mapping

from trpcore import edit as edits
from trpcore.edit import Edit, find, fresh_ids
from trpcore.edit.closures import closed_links
from trpcore.edit.moving import km_per_unit
from trpcore.edit.power_cuts import power_cuts
from trpcore.edit.roads import toggle_right_of_way
from trpcore.edit.subscribers import toggle_gateway
from trpcore.model import CircleZone, PolygonZone, Scenario
from trpcore.model.roads import FOR_GOOD
from trpcore.ui.editor.roads import toggle_road_at
from trpcore.ui.inbox import Message

_ON_NODES = (
    "move_node",
    "rename_node",
    "set_subscribers",
    "toggle_gateway",
    "delete_node",
    "add_link",
)


def applied(command: Message, shown: Scenario, latest: Scenario) -> Edit:
    """Return `latest` with the edit that was made on a map of `shown`.

    A toggle changes nothing if its target is already in the state that the user wanted.
    """
    kind = command["kind"]
    if kind in _ON_NODES:
        command = _with_real_node_ids(command, latest)
    if kind == "set_zone":
        return _with_zone(command["zone"], shown, latest)
    if is_on := _SWITCHES.get(kind):
        was_on = is_on(shown, command)
        is_on_now = is_on(latest, command)
        if is_on_now is not None and is_on_now != was_on:
            return Edit(latest, ("It had already been changed in that way.",))
    return _EDITS[kind](latest, command)


def _with_real_node_ids(command: Message, latest: Scenario) -> Message:
    """Return the command with the browser's provisional ids of new nodes replaced by real ones."""
    given = {
        proposed: node.id
        for proposed, place in command.get("new_nodes", {}).items()
        for node in latest.network.nodes
        if node.xy == tuple(place)
    }
    fields = (field for field in ("id", "source", "target") if command.get(field) in given)
    return {**command, **{field: given[command[field]] for field in fields}}


def _with_zone(fields: Message, shown: Scenario, latest: Scenario) -> Edit:
    """Add a new zone under a free id, or change only the dragged fields of an existing one."""
    zone = (PolygonZone if "points" in fields else CircleZone).from_dict(fields)
    zones = {each.id: each for each in latest.zones}
    if old := next((each for each in shown.zones if each.id == zone.id), None):
        dragged = {name: value for name, value in zone if value != getattr(old, name, None)}
        return edits.put_zone(latest, find("zone", zone.id, zones).replace(**dragged))
    if zone.id in zones:
        zone = zone.replace(id=next(fresh_ids("Z", zones)))
    return edits.put_zone(latest, zone)


def _with_zone_moved(scenario: Scenario, command: Message) -> Edit:
    """Move a zone by a drag in map units, converted to km and rounded to three digits."""
    zone = find("zone", command["id"], {each.id: each for each in scenario.zones})
    east_unit, north_unit = km_per_unit(zone, scenario.network.coordinates)
    km = (command["dx"] * east_unit, command["dy"] * north_unit)
    return edits.move_zone(scenario, zone.id, *(float(f"{each:.3g}") for each in km))


def _with_node(scenario: Scenario, command: Message) -> Edit:
    """Add the command's node, under a free id if the one that the browser chose is taken."""
    is_taken = command["id"] in scenario.network.node
    return edits.add_node(scenario, command["x"], command["y"], None if is_taken else command["id"])


def _is_cut(scenario: Scenario, command: Message) -> bool | None:
    """Return whether the command's link is cut, or None if the link no longer exists."""
    if command["id"] not in scenario.network.link:
        return None
    return any(command["id"] in failure.cut_links for failure in scenario.failures)


def _has_failed(scenario: Scenario, command: Message) -> bool | None:
    """Return whether the command's node has failed, power cuts aside, or None if it is gone."""
    if command["id"] not in scenario.network.node:
        return None
    return any(command["id"] == f.node and not f.is_power_cut for f in scenario.failures)


def _lacks_mains(scenario: Scenario, command: Message) -> bool | None:
    """Return whether the command's node has a power cut, or None if the node is gone."""
    if command["id"] not in scenario.network.node:
        return None
    return command["id"] in power_cuts(scenario.failures)


def _toggle_mains(scenario: Scenario, command: Message) -> Edit:
    """Cut the mains of the command's node, or remove its power cut if it has one."""
    nodes = [command["id"]]
    if _lacks_mains(scenario, command):
        return edits.remove_power_cuts(scenario, nodes)
    return edits.cut_mains(scenario, nodes, command["until_hours"], command["battery_hours"])


def _split(scenario: Scenario, command: Message) -> Edit:
    """Split the repair of a cut into a dig and a splice, unless it has a dig already."""
    cut = find("failure", command["id"], scenario.failure)
    if scenario.preparations.intersection(cut.after):
        return Edit(scenario, (f"{scenario.site_label(cut)} has a dig already.",))
    settings = {name: command[name] for name in ("dig_hours", "dig_skill", "splice_skill")}
    return edits.split_repair(scenario, cut.id, **settings)


def _is_gateway(scenario: Scenario, command: Message) -> bool | None:
    """Return whether the command's node is a gateway, or None if the node is gone."""
    node = scenario.network.node.get(command["id"])
    return node.gateway if node else None


def _is_closed(scenario: Scenario, command: Message) -> bool | None:
    """Return whether the road along the command's link is closed, or None if the link is gone."""
    if command["id"] not in scenario.network.link:
        return None
    return command["id"] in closed_links(scenario, _mode(command))


def _mode(command: Message) -> str | None:
    """Return the mode for which a link's road is closed, or None if that is for all."""
    return None if command.get("for_all") else command["mode"]


def _until(command: Message) -> float:
    """Return the hour at which the command's road reopens, or infinity if it gives none."""
    return float(command.get("until_hours", FOR_GOOD))


_SWITCHES: Mapping[str, Callable[[Scenario, Message], bool | None]] = {
    "toggle_link": _is_cut,
    "toggle_node": _has_failed,
    "toggle_gateway": _is_gateway,
    "toggle_mains": _lacks_mains,
    "close_link": _is_closed,
}
"""For each toggling command, a function that says if its target is on, or None if it is gone."""

_EDITS: Mapping[str, Callable[[Scenario, Message], Edit]] = {
    "add_node": _with_node,
    "move_node": lambda s, e: edits.move_node(s, e["id"], e["x"], e["y"]),
    "rename_node": lambda s, e: edits.rename_node(s, e["id"], e["name"]),
    "set_subscribers": lambda s, e: edits.set_subscribers(s, e["id"], e["subscribers"]),
    "toggle_gateway": lambda s, e: toggle_gateway(s, e["id"]),
    "delete_node": lambda s, e: edits.delete_node(s, e["id"]),
    "add_link": lambda s, e: edits.add_link(s, e["source"], e["target"]),
    "delete_link": lambda s, e: edits.delete_link(s, e["id"]),
    "move_zone": _with_zone_moved,
    "delete_zone": lambda s, e: edits.delete_zone(s, e["id"]),
    "toggle_link": lambda s, e: edits.toggle_link(s, e["id"], (e["x"], e["y"])),
    "toggle_node": lambda s, e: edits.toggle_node(s, e["id"]),
    "move_cut": lambda s, e: edits.move_cut(s, e["id"], (e["x"], e["y"])),
    "close_link": lambda s, e: toggle_right_of_way(s, _mode(e), e["id"], _until(e)),
    "close_road": lambda s, e: toggle_road_at(s, e["mode"], (e["x"], e["y"]), _until(e)),
    "toggle_mains": _toggle_mains,
    "add_bypass": lambda s, e: edits.add_bypass(
        s, e["source"], e["target"], e["hours"], e["requires"]
    ),
    "split": _split,
}
