"""Chooses which of a visitor's own scenarios a tab opens."""

from functools import cache, lru_cache

from trpcore.formats import File, catalogue, load
from trpcore.formats.bundle import scenario_path
from trpcore.model import Scenario, TrpError
from trpcore.store.repository import ScenarioRepository
from trpcore.store.revisions import SavedScenario

_NOT_SAVED_HERE = (
    "This address names a scenario that is not saved for this browser. "
    "Ask its owner for a link, made with Share."
)


def scenario_for_new_tab(
    repository: ScenarioRepository, key: str | None, start_file: str | None
) -> tuple[SavedScenario, str | None]:
    """Return the scenario that a new tab opens, and a warning if a wanted one was not opened.

    The scenario `key`, from the tab's address, comes first. On a first visit, the file that the
    server was started with comes next. Otherwise this is like `scenario_to_return_to`.
    """
    saved, warning = _first_readable(repository, key)
    is_the_one_asked_for = saved is not None and saved.key == key
    if start_file and not repository.greeted and not is_the_one_asked_for:
        repository.greeted = True
        try:
            saved = repository.hold(_start_scenario(File.read(scenario_path(start_file))))
        except TrpError as error:
            warning = f"The scenario named on the command line was not opened: {error}"
    saved = saved or repository.hold(_first_sample())
    if key and saved.key != key:
        warning = warning or _NOT_SAVED_HERE
    return saved, warning


def scenario_to_return_to(
    repository: ScenarioRepository, key: str | None
) -> tuple[SavedScenario, str | None]:
    """Return the scenario `key`, or else where the visitor left off, or else the first sample.

    With it comes a warning if a scenario could not be read.
    """
    saved, warning = _first_readable(repository, key)
    return saved or repository.hold(_first_sample()), warning


def _first_readable(
    repository: ScenarioRepository, key: str | None = None
) -> tuple[SavedScenario | None, str | None]:
    """Return a scenario to open, if there is one, and a warning if another could not be read.

    It is the first that can be read of the scenario `key`, the one that was open last, and the
    others from the last changed on.
    """
    warning, open_key = None, repository.open_key()
    for entry in sorted(repository.entries(), key=lambda e: (e.key != key, e.key != open_key)):
        try:
            return repository.get(entry.key), warning
        except TrpError as error:
            warning = warning or f'"{entry.name}" was not opened: {error}'
    return None, warning


@cache
def _first_sample() -> Scenario:
    """Return the sample that new visitors start on. They all share the one object."""
    return catalogue.load_sample(catalogue.samples()[0].key)


@lru_cache(maxsize=1)
def _start_scenario(file: File) -> Scenario:
    """Return the scenario of the server's command line. All visitors share the one object."""
    return load(file)
