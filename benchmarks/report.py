"""Writing measured figures into a page of the docs, so that nobody types one."""

import platform
from collections.abc import Mapping, Sequence
from pathlib import Path

import loky
import psutil

PAGE = Path(__file__).parents[1] / "docs" / "benchmarks.md"


def table(rows: Sequence[Mapping[str, object]]) -> str:
    """Return a Markdown table of rows that map column titles to values."""
    titles = list(dict.fromkeys(title for row in rows for title in row))
    body = ([str(row.get(title, "–")).replace("|", r"\|") for title in titles] for row in rows)
    return "\n".join(f"| {' | '.join(line)} |" for line in (titles, ["---"] * len(titles), *body))


def hardware() -> str:
    """Return this machine's processor, memory, system and Python, as a phrase."""
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return (
        f"{next(names, platform.machine())}, {loky.cpu_count()} cores, "
        f"{psutil.virtual_memory().total / 1e9:.0f} GB, {platform.system()}, "
        f"Python {platform.python_version()}"
    )


def write_section(page: Path, name: str, *paragraphs: str) -> None:
    """Replace what stands between `<!-- name -->` and `<!-- /name -->`, or append both.

    A page states its hardware once. A section that was measured on any other says so itself.
    """
    opening, closing = f"<!-- {name} -->", f"<!-- /{name} -->"
    text = page.read_text(encoding="utf-8") if page.exists() else ""
    statement = f"Measured on {hardware()}."
    if "<!-- hardware -->" not in text:
        text += f"\n<!-- hardware -->\n\n{statement}\n\n<!-- /hardware -->\n"
    elif statement not in text:
        paragraphs += (f"This section is from another machine: {hardware()}.",)
    if opening not in text:
        text += f"\n{opening}\n{closing}\n"
    before, _, rest = text.partition(opening)
    if closing not in rest:
        raise ValueError(f"{page}: {opening} is never closed. Add {closing} after it.")
    section = "\n\n".join([opening, *paragraphs, closing])
    page.write_text(before + section + rest.partition(closing)[2], encoding="utf-8")
