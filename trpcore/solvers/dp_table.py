"""For every set of repaired failures, a lower bound on the damage still to come.

It is the damage to come if every step took its shortest possible time. Sets are bit masks. The
table is filled in blocks that share their high bits, each while it sits in the processor's cache:
first the sets' damage rates by a subset-sum (zeta) transform, then the bound from the top down.

A *term* is a set of failures with a signed value, and a set's rate is the sum of its subsets'
terms. A *switch* is a set of failures that is on once all are repaired. `problem` defines steps,
and `reduction` rates, outages, graphs and cut links.
"""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from trpcore.geo.geometry import Floats
from trpcore.solvers.cost import reconnection_hour
from trpcore.solvers.jit import Floats32, Ints, kernel
from trpcore.solvers.reduction import Outages
from trpcore.solvers.run import Run
from trpcore.solvers.subscribers import subscriber_hours

_BLOCK_BITS = 14
_ROW_BITS = 4  # Within a row, entries depend on their neighbours and cannot be vectorised.
_BLOCKS_PER_SLICE = 32
_MAX_SWITCHES = 12
_MAX_SUBSCRIBER_SWITCHES = 22
_MAX_TERM_VISITS = 1 << 31  # Terms times blocks.
_SHARE_OF_RUN = 0.9  # The share of the reported progress that filling the table takes.

# An entry comes of at most 30 steps that each round four times, by 2^-24 or less: under 1e-5.
_FLOAT32_SHAVE = 2e-5
_FLOAT32_UNDERFLOW = 1e-35


@dataclass(frozen=True)
class BoundTable:
    """No plan does less damage from `mask` on than `to_go[mask] * unit - slack`."""

    to_go: Floats32
    unit: float
    slack: float


def fill_table(run: Run, outages: Outages) -> BoundTable | None:
    """Return the table at the weights of `outages`, or None if the run had to stop first."""
    problem = run.problem
    # Rates and hours are scaled to at most 1, since float32 cannot hold all that a user may give.
    rate_unit = outages.total_rate() or 1.0
    hour_unit = float(problem.shortest_steps.sum()) or 1.0
    hours = (problem.shortest_steps / hour_unit).astype(np.float32)
    waits = [sum(1 << int(j) for j in outages.waits_for(o)) for o in range(len(outages.weight))]
    terms = _rate_terms(outages, waits)
    served_masks, served = _subscriber_terms(outages, waits, max_subscriber_switches(problem.size))
    masks = np.concatenate([np.array(list(terms), dtype=np.int64), served_masks])
    values = np.concatenate([list(terms.values()), -served]) / rate_unit
    to_go = np.empty(1 << problem.size, dtype=np.float32)
    bits = min(problem.size, _BLOCK_BITS)
    blocks = np.arange(0, len(to_go), 1 << bits, dtype=np.int64)
    repaired = np.bitwise_count(blocks)
    for level in range(problem.size - bits, -1, -1):  # A block needs only those a level above.
        ready = blocks[repaired == level]
        slices = np.array_split(ready, 1 + len(ready) // _BLOCKS_PER_SLICE)
        done = run.share_out(
            lambda some: _fill_blocks(to_go, some, bits, masks, values, hours), slices
        )
        if done is None:
            return None
        run.advance(_SHARE_OF_RUN * float(np.mean(repaired >= level)))
    # Signed terms cancel, so their rounding error is absolute, not relative.
    cancelled = (len(values) + 64) * np.finfo(float).eps * np.abs(values).sum()
    unit = rate_unit * hour_unit
    return BoundTable(
        to_go, unit * (1 - _FLOAT32_SHAVE), unit * float(cancelled + _FLOAT32_UNDERFLOW)
    )


def max_subscriber_switches(failures: int) -> int:
    """Return how many failures may affect subscribers before the table only estimates them."""
    affordable = _MAX_TERM_VISITS.bit_length() - 1 - max(0, failures - _BLOCK_BITS)
    return min(_MAX_SUBSCRIBER_SWITCHES, affordable)


def _rate_terms(outages: Outages, masks: list[int]) -> dict[int, float]:
    """Return signed terms by set, whose sum over a set's subsets is at most its damage rate.

    `masks` holds the set of failures that each outage waits for.
    """
    terms: dict[int, float] = defaultdict(float, {0: outages.total_rate()})
    for mask, weight in zip(masks, outages.weight, strict=True):
        terms[mask] -= weight
    for graph, weight in enumerate(outages.graph_weight):
        edges = outages.edges_of(graph).copy()
        waits = [masks[outage] for outage in edges[:, 2]]
        switches, needs = _switches(waits, _MAX_SWITCHES)
        edges[:, 2] = np.arange(len(edges))
        signs = _connection_terms(edges, outages.parts[graph], needs, len(switches))
        for mask, sign in zip(
            _unions(switches)[signs != 0].tolist(), signs[signs != 0], strict=True
        ):
            terms[mask] -= weight * sign
    return terms


def _subscriber_terms(outages: Outages, masks: list[int], most: int) -> tuple[Ints, Floats]:
    """Return the terms for the weight of the subscribers served, as their sets and their values.

    For any set of repaired failures, the values of its subsets add up to at least the weight of the
    subscribers that are then served. `masks` holds the set of failures that each outage waits for.
    At most `most` switches are used.
    """
    if not len(outages.cut_links):
        return np.empty(0, np.int64), np.empty(0)
    cut_links = outages.cut_links.copy()
    switches, needs = _switches([masks[outage] for outage in cut_links[:, 2]], most)
    cut_links[:, 2] = np.arange(len(cut_links))
    cut_links.setflags(write=False)
    served = _served_terms(cut_links, outages.subscribers, needs, len(switches))
    return _unions(switches)[served != 0], outages.subscriber_weight * served[served != 0]


def _unions(switches: list[int]) -> Ints:
    """Return, for each subset of the switches, the set of all failures in them."""
    unions = np.zeros(1, dtype=np.int64)
    for switch in switches:
        unions = np.concatenate([unions, unions | switch])
    return unions


def _switches(waits: list[int], most: int) -> tuple[list[int], Ints]:
    """Return at most `most` switches for a graph, and for each edge the switches that it needs.

    `waits` holds each edge's set of failures, and each distinct set becomes a switch. If there are
    too many, the commonest single failures become the switches instead. All other failures then
    count as repaired, which can only lower the bound. The switches that an edge needs are a bit
    mask.
    """
    switches = sorted(set(waits))
    if len(switches) > most:
        singles = (1 << job for job in range(max(waits).bit_length()))
        commonest = sorted(singles, key=lambda bit: -sum(mask & bit > 0 for mask in waits))
        switches = commonest[:most]
    needs = [sum(1 << i for i, s in enumerate(switches) if s & mask == s) for mask in waits]
    return switches, np.array(needs, dtype=np.int64)


@kernel
def _connection_terms(edges: Ints, parts: int, needs: Ints, switches: int) -> Floats:
    """Return the Möbius transform of "the graph is connected", over the sets of its switches.

    `needs` comes from `_switches`, and `switches` is the number of switches. The last column of
    `edges` must hold each edge's own row.
    """
    terms, down = np.empty(1 << switches), np.empty(len(edges))
    leader = np.empty(parts, np.int64)
    for state in range(len(terms)):
        for edge in range(len(edges)):
            down[edge] = needs[edge] & ~state != 0
        terms[state] = 1 - reconnection_hour(edges, parts, down, leader)
    return _moebius(terms, switches)


@kernel
def _served_terms(cut_links: Ints, subscribers: Floats, needs: Ints, switches: int) -> Floats:
    """Return the Möbius transform of the subscribers served, over the sets of the switches.

    The arguments are like those of `_connection_terms`.
    """
    terms, down, everybody = np.empty(1 << switches), np.empty(len(cut_links)), subscribers.sum()
    for state in range(len(terms)):
        for link in range(len(cut_links)):
            down[link] = needs[link] & ~state != 0
        terms[state] = everybody - subscriber_hours(cut_links, subscribers, down)
    return _moebius(terms, switches)


@kernel
def _moebius(terms: Floats, switches: int) -> Floats:
    """Turn sums over subsets back into their terms, in place, and return them."""
    for bit in range(switches):
        for state in range(len(terms)):
            if state >> bit & 1:
                terms[state] -= terms[state ^ 1 << bit]
    return terms


@kernel
def _fill_blocks(
    to_go: Floats32, blocks: Ints, bits: int, masks: Ints, values: Floats, hours: Floats32
) -> None:
    """Fill the blocks of `to_go` that start at `blocks`. Those with more repairs must be filled.

    A block has 2 ** `bits` entries. `masks` and `values` are the terms, and `hours` holds each
    job's shortest step.
    """
    size = 1 << bits
    sums, rates = np.empty(size), np.empty(size, np.float32)
    for base in blocks:
        sums[:] = 0.0
        for term in range(len(masks)):
            # A term counts in this block if all its high bits are among the block's.
            if masks[term] & ~base < size:
                sums[masks[term] & (size - 1)] += values[term]
        _sum_subsets(sums)
        block = to_go[base : base + size]
        for i in range(size):
            rates[i] = max(sums[i], 0.0)
            block[i] = np.inf
        if base + size == len(to_go):
            block[-1] = 0.0
        for job in range(bits, len(hours)):
            if not base >> job & 1:
                above = base | 1 << job
                _relax(block, rates, hours[job], to_go[above : above + size])
        _relax_within_block(block, rates, hours, bits)


@kernel
def _sum_subsets(sums: Floats) -> None:
    """Replace each entry by the sum over the subsets of its index: the zeta transform."""
    step = 1
    while step < len(sums):
        for start in range(0, len(sums), 2 * step):
            # Unsigned indices spare the test for negative ones, so that the loop vectorises.
            without, including = np.uint64(start), np.uint64(start + step)
            for i in range(step):
                sums[including + np.uint64(i)] += sums[without + np.uint64(i)]
        step *= 2


@kernel
def _relax(to_go: Floats32, rates: Floats32, hours: float, after: Floats32) -> None:
    """Lower each `to_go[i]` to `rates[i] * hours + after[i]`, if that is less.

    This is the bound if a step of `hours` comes next, where `after` is the bound after that step.
    """
    for i in range(len(to_go)):
        through = rates[i] * hours + after[i]
        known = to_go[i]
        to_go[i] = through if through < known else known


@kernel
def _relax_within_block(block: Floats32, rates: Floats32, hours: Floats32, bits: int) -> None:
    """Lower each bound in a block by trying each of the first `bits` jobs as the next repair.

    Those repairs lead to sets in the same block. `rates` holds the damage per hour of each set, and
    `hours` each job's shortest step.
    """
    row_bits = min(bits, _ROW_BITS)
    width = 1 << row_bits
    for row in range(len(block) - width, -1, -width):
        for i in range(row + width - 1, row - 1, -1):
            least = block[np.uint64(i)]
            for job in range(row_bits):
                # A job that is already done leads back to this entry, and so changes nothing.
                through = rates[np.uint64(i)] * hours[job] + block[np.uint64(i | 1 << job)]
                least = through if through < least else least
            block[np.uint64(i)] = least
        # The span that is now final lies one repair on from the equal span just before it.
        if row:
            job = row_bits
            while not row >> job & 1:
                job += 1
            before = row - (1 << job)
            _relax(block[before:row], rates[before:row], hours[job], block[row : 2 * row - before])
