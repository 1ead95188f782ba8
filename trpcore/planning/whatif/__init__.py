"""What-if questions: variants, the size of the team, the depot, and an order chosen by hand."""

from trpcore.planning.whatif.changes import apply_variant, as_scenario
from trpcore.planning.whatif.order import finish_order, move_job
from trpcore.planning.whatif.outcomes import Answers, Effort, Outcome, compare_variants
from trpcore.planning.whatif.presets import (
    PRESETS,
    add_change,
    add_preset,
    delete_variant,
    put_variant,
    rename_variant,
)
from trpcore.planning.whatif.sweeps import crew_sweep, rank_depots
from trpcore.planning.whatif.verdicts import (
    crews_verdict,
    depot_verdict,
    order_verdict,
    outcome_rows,
    variants_verdict,
)

__all__ = [
    "PRESETS",
    "Answers",
    "Effort",
    "Outcome",
    "add_change",
    "add_preset",
    "apply_variant",
    "as_scenario",
    "compare_variants",
    "crew_sweep",
    "crews_verdict",
    "delete_variant",
    "depot_verdict",
    "finish_order",
    "move_job",
    "order_verdict",
    "outcome_rows",
    "put_variant",
    "rank_depots",
    "rename_variant",
    "variants_verdict",
]
