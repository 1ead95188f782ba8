"""The one set of symbols, for every map on a page or in a file."""

from dataclasses import replace

from trpcore.figures import palette
from trpcore.figures.maps.scene import Symbol
from trpcore.geo.basemap import AREAS, KINDS

CROWDED_FROM = 41
"""With this many failures, marks shrink and lines thin."""

BASE_CREDIT = "Natural Earth, GeoNames"
_BASE_WIDTHS = {"rivers": 1.0, "roads": 0.9, "borders": 0.9}


class Symbols:
    """The symbol of each thing on a map, in a light or a dark theme, and smaller if `crowded`."""

    def __init__(self, dark: bool, crowded: bool = False) -> None:
        theme = self.theme = palette.theme(dark)
        page, ink = theme.page, theme.ink
        thin = 0.55 if crowded else 1
        power = 0.75 if crowded else 1
        self.base = {
            kind: Symbol(
                "",
                "area" if kind in AREAS else "line",
                theme.ground[kind],
                _BASE_WIDTHS.get(kind, 0),
            )
            for kind in KINDS
        }
        self.zone = Symbol("disaster zone", "area", palette.blend(theme.hazard, 0.4), opacity=0.24)
        self.link = Symbol("fibre", "line", "#7D8999", 1.4 * thin, opacity=0.85)
        self.node = Symbol("", "circle", theme.muted, 5.5 * thin)
        self.broken = Symbol("broken", "line", palette.BROKEN, 2.4 * thin, dash=(5, 4))
        self.unpowered = replace(
            self.broken, name="down, no power", colour=palette.ZONE, dash=(2, 3)
        )
        self.mended = Symbol("mended", "line", palette.MENDED, 2.2 * thin)
        self.spared = Symbol("marked as not broken", "line", palette.MENDED, 6)
        self.stays_down = Symbol("stays down", "line", ink, 2.2 * thin, dash=(2, 3))
        self.link_states = (self.link, self.mended, self.stays_down, self.unpowered, self.broken)
        self.failure = Symbol(
            "failure", "cross", palette.BROKEN, 12 * thin, rim=page, rim_size=thin, role="damage"
        )
        self.new_failure = replace(self.failure, name="new failure", size=17, rim=ink)
        self.left_out = replace(self.failure, name="cannot be repaired", colour=ink)
        self.dig = Symbol(
            "dig first", "circle", palette.BROKEN, 22 * thin, inside=palette.NO_COLOUR, rim_size=1.8
        )
        self.repaired = Symbol("repaired", "circle", palette.MENDED, 9 * thin, rim=page)
        self.power_cut = Symbol(
            "no power", "triangle", palette.BROKEN, 12 * power, rim=ink, role="damage"
        )
        self.on_battery = replace(self.power_cut, name="on battery", colour=palette.BATTERY)
        self.generator = replace(self.power_cut, name="generator", colour=palette.MENDED)
        self.bypass = Symbol("bypass", "line", palette.BYPASS, 3.4 * thin)
        self.possible_bypass = Symbol(
            "possible bypass", "line", palette.BYPASS, 2 * thin, dash=(2, 4)
        )
        self.closed_road = Symbol("closed road", "line", palette.CLOSED_ROAD, 13, 0.7, dash=(2, 2))
        self.depot = Symbol("depot", "square", ink, 11, inside=page, rim_size=2, role="depot")
        self.gateway = Symbol("gateway", "hexagon", ink, 22, inside=palette.NO_COLOUR, rim_size=1.6)
        rim = ink if dark else page
        self.cut_off = Symbol("cut off", "circle", palette.DARK_PLACE, 12, 0.82, rim=rim)
        self.subscribers_cut_off = replace(self.cut_off, name="subscribers cut off", role="damage")
        self.customers_cut_off = replace(self.cut_off, name="customers cut off")
        self.back = Symbol("back", "circle", palette.LIT_PLACE, 12, 0.95, rim="#B98A00")
        self.glow = Symbol("", "circle", palette.LIT_PLACE, 44, 0.4)
        crew = palette.crew_colour(0)
        badge = 21 if crowded else 24
        self.ahead = Symbol("route ahead", "line", crew, 2.4 if crowded else 2.6)
        self.behind = Symbol("trail", "line", crew, 4 if crowded else 6, 0.3)
        self.job = Symbol("job, in order", "circle", crew, 17, inside=page, rim_size=2.2, ink=ink)
        self.crew = Symbol(
            "", "circle", palette.SEVERAL_CREWS, badge, rim=page, rim_size=2, ink=palette.ON_COLOUR
        )
        self.at_work = Symbol(
            "repairing", "circle", crew, badge + 8, inside=palette.NO_COLOUR, rim_size=2.5
        )
        self.at_rest = Symbol(
            "resting or waiting", "square", crew, badge + 3, inside=palette.NO_COLOUR, rim_size=1.5
        )
        self.held_up = replace(
            self.at_rest, name="waiting for a road or a crew", shape="diamond", rim_size=2.5
        )
        self.path = Symbol("working path", "line", palette.CUSTOMER, 3.5)
        self.failed_path = Symbol("failed path", "line", palette.BROKEN, 11, 0.3)
        self.new_path = Symbol("new path", "line", palette.crew_colour(3), 4, dash=(9, 4))
        self.site = Symbol("site", "hexagon", palette.CUSTOMER, 18, rim=page, rim_size=2)
