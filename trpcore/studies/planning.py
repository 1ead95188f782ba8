"""Plans a study's disasters. Effort is counted in moves, not seconds, so that a seed repeats."""

from trpcore.model import Plan, Result, Scenario

_MAX_FAILURES_FOR_DP = 16
_MOVES_PER_FAILURE = 500
_MOVES_PER_OWN_FAILURE = 3000  # For the scenario's own disaster, as opposed to a drawn one.
# One core's usual speed. Above this many failures, the speed falls in proportion.
_MOVES_PER_SECOND = 500_000
_FAILURES_AT_FULL_SPEED = 30
_LONGEST_SECONDS = 1e9  # Some 30 years, whose moves still fit an integer of 64 bits.

EFFORT = f"{_MAX_FAILURES_FOR_DP} {_MOVES_PER_FAILURE} {_MOVES_PER_OWN_FAILURE}"
"""Part of a study's identity, so that runs planned with other settings are not reused."""


def plan_drawn(
    scenario: Scenario, seed: int, start: Plan | None = None, seconds: float | None = None
) -> Result:
    """Plan one of many drawn disasters on one thread: by DP if it is small, or else by search.

    `seconds` is turned into a number of moves at a usual speed.
    """
    # Imported here because it is slow, and summarising saved runs does not need it.
    from trpcore.solvers import refusal, solve

    if len(scenario.failures) <= _MAX_FAILURES_FOR_DP and not refusal(scenario, "dp"):
        return solve(scenario, "dp", time_limit=None, threads=1)
    moves = _moves(scenario, _MOVES_PER_FAILURE, seconds)
    return solve(
        scenario, "search", time_limit=None, threads=1, seed=seed, iterations=moves, start=start
    )


def plan_own(
    scenario: Scenario, seed: int, start: Plan | None = None, seconds: float | None = None
) -> Result:
    """Plan the scenario's own disaster, with more effort, and with a proof if one is quick."""
    from trpcore.solvers import solve

    moves = _moves(scenario, _MOVES_PER_OWN_FAILURE, seconds)
    return solve(scenario, time_limit=None, seed=seed, iterations=moves, start=start, tighten=False)


def _moves(scenario: Scenario, per_failure: int, seconds: float | None) -> int:
    """Return how many moves a search gets: enough for `seconds`, or else `per_failure` per job."""
    size = max(1, len(scenario.failures))
    if seconds is None:
        return per_failure * size
    seconds = min(seconds, _LONGEST_SECONDS)
    return max(1, round(seconds * _MOVES_PER_SECOND * min(1, _FAILURES_AT_FULL_SPEED / size)))
