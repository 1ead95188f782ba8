"""A still of a replay's scene, for pages that do not move."""

from dataclasses import replace

import numpy as np

from trpcore.figures.maps.geometry import WHOLE_UP_TO_NODES, with_those_near
from trpcore.figures.maps.scene import Scene
from trpcore.geo.geometry import Floats

_NEARBY_SHARE = 0.7  # Of the longer side of the box around the damage.


def damage_still(scene: Scene, hour: float) -> Scene:
    """Return what is broken and who is cut off, without the crews, and fitted to the damage."""
    # A layer with a `part` shows the moving crews or their routes.
    layers = [
        each.at(hour) for each in scene.layers if not each.part and each.symbol.role != "depot"
    ]
    layers = [each for each in layers if not any(item.crew for item in each.items)]
    return replace(scene, layers=layers, extent=_damage_extent(scene))


def _damage_extent(scene: Scene) -> Floats:
    """Return the points to show: cuts, sites without mains, towns cut off, and nearby nodes."""
    hit = [
        item.points
        for layer in scene.layers
        if layer.symbol.role == "damage"
        for item in layer.items
    ]
    if not hit:
        return scene.extent
    damage = np.vstack(hit)
    nodes = np.array([name.xy for name in scene.names])
    nearest = np.hypot(*(nodes - damage.mean(axis=0)).T).argsort()[:2]
    extent = np.vstack([damage, nodes[nearest]])  # Two nodes give even a single cut a scale.
    if len(nodes) > WHOLE_UP_TO_NODES:
        return extent
    return with_those_near(extent, nodes, _NEARBY_SHARE)
