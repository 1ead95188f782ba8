"""Shows how the best order of repairs changes with the weights of the damage."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from trpcore.damage import evaluate
from trpcore.model import Result, Scenario, Weights
from trpcore.model.damage_figures import has_penalties, weighted_figures


def weightings(scenario: Scenario) -> dict[str, Scenario]:
    """Return the scenario under strict priority, its own weights and some others, by name."""
    named = {"Your weights": scenario.weights}
    named |= {name: each for name, each in _presets(scenario).items() if each != scenario.weights}

    def title(name: str, each: Weights) -> str:
        weights = (getattr(each, str(figure.weight)) for figure, _ in weighted_figures(scenario))
        return f"{name} ({' : '.join(f'{weight:g}' for weight in weights)})"

    return {"Strict priority": scenario.replace(objective="strict")} | {
        title(name, each): scenario.replace(weights=each, objective="weighted")
        for name, each in named.items()
    }


def _presets(scenario: Scenario) -> dict[str, Weights]:
    """Return the weights to try beside the scenario's own, for the kinds of damage that it has."""
    has_subscribers = bool(scenario.network.subscribers)
    # The weight of a kind that the scenario lacks stays at its default, as in the scenario's own.
    nothing = Weights(dvn=0, fvl=0, fpl=0)
    if has_subscribers:
        nothing = nothing.replace(subscribers=0)
    if has_penalties(scenario):
        nothing = nothing.replace(late=0)
    usual = Weights()
    presets = {}
    if has_subscribers:
        presets["Subscribers only"] = nothing.replace(subscribers=usual.subscribers)
    if scenario.virtual_networks or not has_subscribers:
        presets["Customers only"] = nothing.replace(dvn=1)
        presets["Customers most"] = usual
        presets["All alike"] = Weights(dvn=1, fvl=1, fpl=1)
        presets["Virtual links only"] = nothing.replace(fvl=1)
    presets["Physical links only"] = nothing.replace(fpl=1)
    if has_penalties(scenario):
        presets["SLA penalties only"] = Weights(dvn=0, fvl=0, fpl=0, subscribers=0)
    return presets


def best_orders(
    scenario: Scenario, solved: Mapping[str, Result], known: Iterable[Result] = ()
) -> dict[str, Result]:
    """Return, for each of the `weightings` in `solved`, the best of all plans under it.

    Trying every plan under every weighting keeps a short search's bad luck from looking like a
    trade-off. The plans are those of `solved`, which has a result by the name of its weighting, and
    those of `known`. The results are scored by the scenario's own weights, so that they can be
    compared, but a status of "optimal" refers to the weighting.
    """
    plans = {tuple(each.routes.items()): each.routes for each in (*known, *solved.values())}
    pool = [evaluate(scenario, plan) for plan in plans.values()]
    best = {}
    for name, case in weightings(scenario).items():
        if name in solved:
            winner = min(pool, key=lambda each: case.rank(_reweighed(each, case.weights)))
            best[name] = replace(winner, status=solved[name].status)
    return best


def _reweighed(result: Result, weights: Weights) -> Result:
    """Return the result with its total damage worked out again under these weights."""
    return replace(result, damage=weights.reweigh(result.damage))
