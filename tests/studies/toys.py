"""A study with nothing to solve, for testing what runs it."""

from dataclasses import dataclass

from trpcore.studies.study import Study


@dataclass
class Squares(Study):
    runs: int = 12
    seed: int = 0
    fails_at: int | None = None

    def inputs(self):
        return ""

    def run(self, number, seed):
        if number == self.fails_at:
            raise ValueError("no")
        return seed**2
