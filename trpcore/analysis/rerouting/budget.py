"""One time limit, shared out among the stages of a run."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field


@dataclass
class Clock:
    """The time limit of a run. `progress` is called with the share of it that is used."""

    limit_seconds: float
    progress: Callable[[float], None] | None
    cancel: threading.Event | None
    started: float = field(default_factory=time.perf_counter)
    _fraction: float = 0.0

    def seconds_left(self) -> float:
        """Return the seconds left, or 0 once cancelled. Each call also reports progress."""
        elapsed = time.perf_counter() - self.started
        self.report(elapsed)
        if self.cancel is not None and self.cancel.is_set():
            return 0.0
        return max(0.0, self.limit_seconds - elapsed)

    def report(self, elapsed_seconds: float) -> None:
        """Pass the share of the limit that is used to `progress`. That share never falls."""
        fraction = elapsed_seconds / self.limit_seconds if self.limit_seconds else 1.0
        self._fraction = min(1.0, max(self._fraction, fraction))
        if self.progress:
            self.progress(self._fraction)

    def stage(self, share: float) -> "Budget":
        """Return a budget of this share of the time left. Later stages get what it leaves."""
        return Budget(self, self.seconds_left() * (1 - share))


@dataclass(frozen=True)
class Budget:
    """The time for one stage: what the clock has left, less `kept_seconds` for later stages."""

    clock: Clock
    kept_seconds: float

    def seconds_left(self) -> float:
        return max(0.0, self.clock.seconds_left() - self.kept_seconds)

    def only(self, seconds: float) -> "Budget":
        """Return a budget that ends after at most these seconds."""
        return Budget(self.clock, max(self.kept_seconds, self.clock.seconds_left() - seconds))
