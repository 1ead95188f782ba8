"""The definition of damage: a plan's schedule, its score and its timeline."""

from trpcore.damage.evaluator import evaluate
from trpcore.damage.outages import Returns, failures_by_link, impact
from trpcore.damage.timeline import Activity, Timeline, timeline

__all__ = ["Activity", "Returns", "Timeline", "evaluate", "failures_by_link", "impact", "timeline"]
