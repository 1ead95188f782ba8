"""What the paper reports, as comparisons that our runs can bear out or refute."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import pandas as pd

from trpcore.model.words import count, listing
from trpcore.studies.paper.comparisons import (
    CLOSE,
    FAILS,
    HOLDS,
    LEVEL_PERCENT,
    TOO_FEW,
    Check,
    Verdict,
    above,
    always,
    level,
    weakest,
)
from trpcore.studies.paper.design import SOLVERS
from trpcore.teaching.paper_network import PAPER_DISASTERS

METHOD = (
    "DVN, FVL and FPL sum the hours that customer networks (VNs) are cut off, virtual links "
    "have failed and physical links are down. "
    "Comparisons are paired on the same draws; brackets and bands are 95% intervals over the "
    "repeats. A finding holds if every comparison behind it does, and the weakest is shown. "
    f"Level means within {LEVEL_PERCENT}%. Trends are those of the optimal plan."
)
"""How the findings are tested, in words for a reader."""

ANNEALERS = ("annealing:0.9", "annealing:0.8")
_NAMES = {
    "total": "Total damage",
    "dvn": "DVN",
    "fvl": "FVL",
    "fpl": "FPL",
    "dvn_per_vn": "DVN per VN",
    "fvl_per_vn": "FVL per VN",
    "makespan_hours": "Total time",
}
_UNITS = {"vns": "VNs", "failures": "failed links"}

Claims = dict[str, list[Check]]


@dataclass(frozen=True)
class Finding:
    """One of the paper's claims, and whether our runs bear it out.

    Attributes:
        claim: The claim in words.
        verdict: "holds", "does not hold" or "too close to call".
        evidence: The comparison that decides the verdict, in words.
        comparisons: All the comparisons behind the claim, in words.
    """

    claim: str
    verdict: Verdict
    evidence: str
    comparisons: tuple[str, ...]


def findings(table: pd.DataFrame) -> list[Finding]:
    """Check the paper's claims about damage against the runs.

    Args:
        table: A table from `runs_table`. It may be partial or empty.

    Returns:
        A finding for each claim. With fewer than 3 repeats, comparisons are too close to call.
    """
    rows = table[~table.larger]
    claims = _claims(rows) | {"The three disasters give the same findings": _disasters_agree(rows)}
    for claim, checks in _annealing_claims(table[table.larger]).items():
        claims[f"With more failures than the paper's: {claim[0].lower()}{claim[1:]}"] = checks
    return [finding_of(claim, checks) for claim, checks in claims.items()]


def headline(found: Sequence[Finding]) -> str:
    """Return a sentence that counts the verdicts among the findings in `found`."""
    tally = Counter(finding.verdict for finding in found)
    holding, failing, close = tally[HOLDS], tally[FAILS], tally[CLOSE]
    return (
        f"Of {count(len(found), 'finding')}, {count(holding, 'holds', 'hold')}, "
        f"{count(failing, 'does', 'do')} not, and {count(close, 'is', 'are')} too close to call."
    )


def finding_of(claim: str, checks: list[Check]) -> Finding:
    """Return the finding on a claim, which takes the verdict of its weakest check."""
    deciding = weakest(checks)
    every = tuple(dict.fromkeys(check.evidence for check in checks))
    return Finding(claim, deciding.verdict, deciding.evidence, every)


def _claims(rows: pd.DataFrame) -> Claims:
    """Return the checks behind each of the paper's claims."""
    others = [solver for solver in SOLVERS if solver != "greedy"]
    optimal = rows[rows.solver == "dp"]
    by_vns, by_failures = optimal[optimal.by_vns], optimal[optimal.by_failures]
    milp_excess = rows[rows.solver == "milp"].excess_percent
    least_excess = rows.groupby("run").excess_percent.min()
    return {
        "MILP and DP give the same damage": [always("Equal totals", milp_excess == 0)],
        "No solver beats them": [always("No total is under DP's", least_excess >= 0)],
        "Greedy is worst on DVN and FVL": [
            exceeds(rows, measure, "greedy", other)
            for measure in ("dvn", "fvl")
            for other in others
        ],
        "Greedy is best on FPL": [exceeds(rows, "fpl", other, "greedy") for other in others],
        "Greedy is best on total time": [
            exceeds(rows, "makespan_hours", other, "greedy") for other in others
        ],
        **_annealing_claims(rows),
        "DVN and FVL grow with the VNs": [*_growth(by_vns, "vns", ("dvn", "fvl"))],
        "DVN per VN, FVL per VN and FPL stay level": [
            *_steadiness(by_vns, "vns", ("dvn_per_vn", "fvl_per_vn", "fpl"))
        ],
        "Everything grows with the failed links": [
            *_growth(by_failures, "failures", ("dvn", "fvl", "fpl", "makespan_hours"))
        ],
    }


def _annealing_claims(rows: pd.DataFrame) -> Claims:
    """Return the paper's claims about annealing, each with the comparisons that test it."""
    slow, fast = ANNEALERS
    return {
        "Annealing lies between the optimum and greedy": [
            exceeds(rows, "total", *pair)
            for solver in ANNEALERS
            for pair in ((solver, "dp"), ("greedy", solver))
        ],
        "Cooling by 0.9 beats 0.8": [exceeds(rows, "total", fast, slow)],
    }


def _disasters_agree(rows: pd.DataFrame) -> list[Check]:
    """Check that each disaster alone gives the same verdicts. Only opposite ones refute that."""
    apart = [_claims(rows[rows.disaster == disaster]) for disaster in PAPER_DISASTERS]
    if any(weakest(checks) == TOO_FEW for claims in apart for checks in claims.values()):
        return [TOO_FEW]
    checks = []
    decided = 0
    for claim in apart[0]:
        verdicts = [weakest(claims[claim]).verdict for claims in apart]
        if CLOSE not in verdicts:
            decided += 1
        if len(set(verdicts)) > 1:
            each = listing(f"{v} in {d}" for d, v in zip(PAPER_DISASTERS, verdicts, strict=True))
            opposed = HOLDS in verdicts and FAILS in verdicts
            checks.append(Check(FAILS if opposed else CLOSE, f"“{claim}”, by disaster: {each}."))
    # Agreement counts only if most of the verdicts are decided.
    verdict = HOLDS if 2 * decided > len(apart[0]) else CLOSE
    evidence = f"Each alone gives the same {len(apart[0])} verdicts, {decided} of them decided."
    return checks or [Check(verdict, evidence)]


def exceeds(rows: pd.DataFrame, measure: str, solver: str, base: str) -> Check:
    """Check that the solver's plans have more of the measure than those of the solver `base`."""
    label = f"{_NAMES[measure]}, {SOLVERS[solver]} against {SOLVERS[base]}"
    return above(label, *paired(rows, measure, "solver", solver, base))


def _growth(rows: pd.DataFrame, x: str, measures: Sequence[str]) -> Iterator[Check]:
    """Check that each measure rises at every step of the column `x`."""
    for measure in measures:
        for small, large in pairwise(sorted(rows[x].unique())):
            yield above(
                _step_label(measure, x, small, large), *paired(rows, measure, x, large, small)
            )


def _steadiness(rows: pd.DataFrame, x: str, measures: Sequence[str]) -> Iterator[Check]:
    """Check that each measure stays near its value at the smallest `x`."""
    sizes = sorted(rows[x].unique())
    for measure in measures:
        for size in sizes[1:]:
            label = _step_label(measure, x, sizes[0], size)
            yield level(label, *paired(rows, measure, x, size, sizes[0]))


def _step_label(measure: str, x: str, small: int, large: int) -> str:
    """Return a label such as "DVN, from 10 to 15 VNs"."""
    return f"{_NAMES[measure]}, from {small} to {large} {_UNITS[x]}"


def paired(rows: pd.DataFrame, measure: str, column: str, *sides: object) -> list[pd.Series]:
    """Return the measure for each of the `sides`, which are values of `column`.

    Each series is indexed by the other columns of the case, so that they line up in pairs.
    """
    shared = [key for key in ("repeat", "disaster", "failures", "vns") if key != column]
    indexed = rows[[*shared, column, measure]].set_index(shared)
    return [indexed[measure][indexed[column].to_numpy() == side] for side in sides]
