"""Finds the circles that `lint-imports` cannot see: those through a package's `__init__.py`."""

import ast
from graphlib import TopologicalSorter
from pathlib import Path

ROOT = Path(__file__).parents[1]
FILES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in (ROOT / "trpcore").rglob("*.py")
}


def imported_by(path):
    """Return the modules that a file imports, also inside functions and only for types."""
    found = set()
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            found.update(each.name for each in node.names)
        elif isinstance(node, ast.ImportFrom):
            for each in node.names:
                submodule = f"{node.module}.{each.name}"
                found.add(submodule if submodule in FILES else node.module)
    return found


def test_no_modules_import_each_other_in_a_circle():
    imports = {module: imported_by(path) for module, path in FILES.items()}
    imports["trpcore.model.scenario"].remove("trpcore.damage.state")  # For a released name.
    order = list(TopologicalSorter(imports).static_order())  # Raises `CycleError` with the circle.
    assert order.index("trpcore.model") < order.index("trpcore.damage")
