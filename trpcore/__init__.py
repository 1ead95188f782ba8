"""Plan the order of repairs in an optical network after a disaster."""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from trpcore.damage import evaluate, timeline
    from trpcore.formats import load, save
    from trpcore.model import InputError, NoPlanError, RefusalError, Result, Scenario, TrpError
    from trpcore.solvers import solve

__all__ = [
    "InputError",
    "NoPlanError",
    "RefusalError",
    "Result",
    "Scenario",
    "TrpError",
    "evaluate",
    "load",
    "save",
    "solve",
    "timeline",
]


def __getattr__(name: str) -> Any:
    # Imported on first use, lightest package first, so that reading a file loads no compiler.
    if name in __all__:
        for package in ("model", "damage", "formats", "solvers"):
            module = importlib.import_module(f"trpcore.{package}")
            if name in module.__all__:
                return getattr(module, name)
    raise AttributeError(f"module 'trpcore' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
