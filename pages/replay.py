"""Schedules on one clock."""

from functools import partial

from trpcore.ui.frame import open_page
from trpcore.ui.panels import guards, playback, results
from trpcore.ui.panels.understanding import understand

workspace = open_page("Replay", "Press Play, or drag the slider.", then="what_if")
guards.need_repairs(workspace.scenario)
if workspace.comparison is None:
    results.quick_look(workspace)

if (comparison := results.finished_comparison(workspace)) and (
    plans := playback.plan_choice(comparison)
):
    playback.show_replay(comparison.scenario, plans)
    the_map = partial(playback.map_at_an_hour, comparison.scenario, plans)
    understand(comparison, "The map at one hour", the_map)
