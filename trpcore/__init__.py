"""Plan the order of repairs in an optical network after a disaster."""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from trpcore import plot
    from trpcore.analysis.compare import Comparison, compare
    from trpcore.api import (
        adopt,
        from_networkx,
        generate_vns,
        mark_zone,
        new_scenario,
        plan_of_record,
        read_network,
        suggest_options,
        to_networkx,
        what_if,
    )
    from trpcore.damage import evaluate, timeline
    from trpcore.formats import load, save
    from trpcore.model import (
        InputError,
        Network,
        NoPlanError,
        RefusalError,
        Result,
        Scenario,
        TrpError,
    )
    from trpcore.solvers import solve
    from trpcore.studies.options import WhatIf

__version__ = "0.3.0"
__all__ = [
    "Comparison",
    "InputError",
    "Network",
    "NoPlanError",
    "RefusalError",
    "Result",
    "Scenario",
    "TrpError",
    "WhatIf",
    "__version__",
    "adopt",
    "compare",
    "evaluate",
    "from_networkx",
    "generate_vns",
    "load",
    "mark_zone",
    "new_scenario",
    "plan_of_record",
    "plot",
    "read_network",
    "save",
    "solve",
    "suggest_options",
    "timeline",
    "to_networkx",
    "what_if",
]


# The modules that define the public names, with the quickest to import first.
_HOMES = ("model", "damage", "formats", "solvers", "analysis.compare", "api", "studies.options")


def __getattr__(name: str) -> Any:
    """Import a public name on first use, so that reading a file does not load the solvers."""
    if name in ("plot", "planning"):
        return importlib.import_module(f"trpcore.{name}")
    if name in __all__:
        for home in _HOMES:
            module = importlib.import_module(f"trpcore.{home}")
            if name in module.__all__:
                return getattr(module, name)
    raise AttributeError(f"module 'trpcore' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
