"""Bypasses, such as a microwave hop. A plan builds one only if that lessens the damage."""

from collections.abc import Iterable

from trpcore.edit.base import Edit, find, fresh_ids
from trpcore.edit.revision import USUAL_BYPASS_HOURS, building_job, revise
from trpcore.model import InputError, Link, Scenario


def add_bypass(
    scenario: Scenario,
    source: str,
    target: str,
    hours: float = USUAL_BYPASS_HOURS,
    requires: Iterable[str] = (),
) -> Edit:
    """Add a temporary link, and the job that builds it, as the last link and the last failure.

    The job is done at `source`.
    """
    network = scenario.network
    start, end = (find("node", each, network.node) for each in (source, target))
    if start is end:
        raise InputError(f"both ends of the bypass are {start.label}. Choose two sites.")
    name = next(fresh_ids("bypass-", network.link, network.node, scenario.failure))
    link = Link(id=name, source=source, target=target, temporary=True)
    job = building_job(network, link, name).replace(repair_hours=hours, requires=tuple(requires))
    notes = [
        f"A crew at {start.label} could put up a bypass to {end.label} in {hours:g} h. "
        "A plan builds it only if that pays."
    ]
    if not network.subscribers:
        notes.append("A bypass serves subscribers only, and this network has none.")
    return revise(
        scenario,
        notes,
        network=network.replace(links=[*network.links, link]),
        failures=[*scenario.failures, job],
    )
